import { userInfo } from 'node:os';

/** The operating system's name for the user. */
export function username(): string {
  try {
    return userInfo().username;
  } catch {
    // A user with no account entry, as in some containers and lab machines.
    const { USER, USERNAME, LOGNAME } = process.env;
    return USER || USERNAME || LOGNAME || `uid ${process.getuid?.() ?? '?'}`;
  }
}

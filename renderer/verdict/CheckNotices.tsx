import type { JSX } from 'preact';
import { Banner } from '../shell/Banner';
import { cancelThoroughTest, thoroughStep } from './thorough';

export function CheckNotices(): JSX.Element | null {
  if (thoroughStep.value === null) return null;
  return (
    <Banner tone="info" offers={[{ label: 'Cancel the test', run: cancelThoroughTest }]}>
      Testing the kernel thoroughly: <b>{thoroughStep.value}…</b>
    </Banner>
  );
}

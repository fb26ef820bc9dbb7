const tests = '\\.test\\.ts$|/testing/';

/** @type {(name: string, from: object, to: object) => object} */
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    forbid('core-stands-alone', { path: '^core/' }, { path: '^(main|renderer|scripts)/' }),
    forbid('main-has-no-window', { path: '^main/' }, { path: '^(renderer|scripts)/' }),
    forbid('window-has-no-main', { path: '^renderer/' }, { path: '^(main|scripts)/' }),
    forbid('node-only-in-main', { path: '^(core|renderer)/' }, { dependencyTypes: ['core'] }),
    forbid('v86-only-in-machine', { pathNot: '^main/machine/' }, { path: 'node_modules/v86/' }),
    forbid('electron-only-in-app', { pathNot: '^main/app/' }, { path: 'node_modules/electron/' }),
    forbid('no-cycles', {}, { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: tests },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default'],
    },
  },
};

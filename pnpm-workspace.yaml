packages:
  - packages/*
  - connectors/*
  - examples/*
# The Node that runs the code. Under an older one, pnpm would leave out native modules that need this one.
nodeVersion: 24.21.0
verifyDepsBeforeRun: install
allowBuilds:
  node: true
  esbuild: true

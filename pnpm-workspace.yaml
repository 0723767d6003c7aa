packages:
  - packages/*
  - connectors/*
verifyDepsBeforeRun: install
allowBuilds:
  node: true
  esbuild: true

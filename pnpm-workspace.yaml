packages:
  - packages/*
  - connectors/*
  - examples/*
# The Node that runs the code. Under an older one, pnpm would leave out native modules that need this one.
nodeVersion: 24.21.0
# Use the pnpm that was started. Switching to the version in package.json needs npm's signatures, which many mirrors lack.
pmOnFail: ignore
verifyDepsBeforeRun: install
allowBuilds:
  node: true
  esbuild: true

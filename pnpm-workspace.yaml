packages:
  - packages/*
  - apps/*
# Each of these ships its binaries in its packages; skipping their scripts lets a machine with no compiler install.
ignoredBuiltDependencies:
  - esbuild
  - koffi
  - msgpackr-extract

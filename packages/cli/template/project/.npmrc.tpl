# Gapless is on no registry, so a package of this scope that is found on one is a stranger's.
# This address never resolves. The real packages are the tarballs in vendor/.
@gapless:registry=https://registry.invalid/

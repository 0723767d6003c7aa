# Changelog

## 0.1.0

First release.

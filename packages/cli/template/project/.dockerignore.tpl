# Only what the build needs, so that no secrets file or archive reaches it.
*
!.npmrc
!package*.json
!tsconfig*.json
!src
!vendor

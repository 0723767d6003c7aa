node_modules/
dist/
archive/
*.secrets.json

/** The environment for an install inside an install, which npm's own settings, such as a global prefix, must not reach. */
export function withoutNpmSettings(env) {
  const isSetting = (name) => /^npm_/i.test(name) && !/registry|proxy|cafile|userconfig|cache/i.test(name);
  return Object.fromEntries(Object.entries(env).filter(([name]) => !isSetting(name)));
}

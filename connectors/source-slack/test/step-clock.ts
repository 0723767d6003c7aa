// Preloaded into a connector: steps its wall clock back by `?ms=` once it has written a record.
const stepMs = Number(new URL(import.meta.url).searchParams.get("ms"));
const TrueDate = Date;
let behindMs = 0;

globalThis.Date = class extends TrueDate {
  constructor(...args) {
    super(...(args.length > 0 ? args : [TrueDate.now() - behindMs]));
  }

  static now() {
    return TrueDate.now() - behindMs;
  }
};

const write = process.stdout.write.bind(process.stdout);
process.stdout.write = (chunk, ...rest) => {
  if (String(chunk).includes('"RECORD"')) behindMs = stepMs;
  return write(chunk, ...rest);
};

// Adds up the test runner's reports. A step that failed with no failing test counts as one failure.
import { existsSync, readFileSync } from "node:fs";

const [failedSteps, ...paths] = process.argv.slice(2);
const reports = paths.filter(existsSync).map((path) => JSON.parse(readFileSync(path, "utf8")));
const sum = (field) => reports.reduce((total, report) => total + report[field], 0);
const failed = Math.max(sum("numFailedTests"), Number(failedSteps));

console.log(`${sum("numPassedTests")} passed, ${failed} failed`);
process.exitCode = failed === 0 && reports.length > 0 ? 0 : 1;

// A budget of units per user and minute.

export interface QuotaRule {
  unitsPerMinute: number;
  /** Google documents a sliding minute. Fixed minutes have been observed too. */
  window?: "sliding" | "fixed";
}

export interface Charge {
  user: string;
  units: number;
  at: number;
}

const MINUTE = 60_000;

export class Quota {
  /** Without a rule, everything is counted and nothing is refused. */
  rule: QuotaRule | undefined;
  readonly charges: Charge[] = [];
  refusals = 0;

  get spent(): number {
    return this.charges.reduce((sum, charge) => sum + charge.units, 0);
  }

  /** Charges the units, or refuses and charges nothing. */
  admit(user: string, units: number, now = Date.now()): boolean {
    if (this.rule) {
      const since = this.rule.window === "fixed" ? now - (now % MINUTE) : now - MINUTE + 1;
      const recent = this.charges.slice(this.charges.findLastIndex((charge) => charge.at < since) + 1);
      const used = recent.reduce((sum, charge) => sum + (charge.user === user ? charge.units : 0), 0);
      if (used + units > this.rule.unitsPerMinute) {
        this.refusals += 1;
        return false;
      }
    }
    this.charges.push({ user, units, at: now });
    return true;
  }
}

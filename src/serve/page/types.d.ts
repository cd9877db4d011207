// The parts of the API's responses that the page uses. schema/openapi.json has them in full.

type Child = Node | string | number | null | undefined | false | Child[];

interface Library { records: number; sample: boolean; writes: "open" | "token" | "off"; deepest_hit: number; dialects: string[]; styles: string[] }
interface Quantity {
  name: string; unit: string; unit_name: string | null; scope: string | null; units: string[]; conversions: string[];
  use_for: string[]; see_from: string[]; codes: { proquest: string; wos: string; stn: string } | null;
}
/** What every view is given. */
interface Site { library: Library; quantities: Quantity[] }

interface Paper {
  id: string; year?: number | string; doi?: string; origin?: string[]; other_ids?: string[]; material_codes?: string[];
}
interface Piece { text: string; mark?: "word" | "value" }
interface ShownTerm {
  wording: string; quantity: string; name: string; value: string; term: string; remarks: string[]; reason: string;
  property: string | null; material: string | null; conditions: string[]; link_reasons: string[];
}
interface Display {
  title: Piece[]; abstract: Piece[]; authors: string[]; source: string | null; keywords: string[]; subjects: string[];
  doi_link: string | null; link: string | null; terms: ShownTerm[]; corrections: string[];
}
interface Results {
  query: string; dialect: string; total: number; took_ms: number; notes: string[]; hits: Paper[];
  display: { reading: string[]; hits: Display[] };
}
interface View {
  record: Paper; version?: number; materials: string[]; elements: Record<string, string[]>; display: Display;
  terms: { quantity: string; low: number; high: number; unit: string }[];
}
interface Version { version: number; time: string; action: string; record: { title?: string } }

interface Tick { value: number; label: string }
interface Bar { low: number | null; high: number | null; label: string; filter: string; count: number }
interface Histogram { quantity: string; property?: string; unit: string; records: number; log: boolean; bars: Bar[]; ticks: Tick[] }
interface Mentioned { quantity: string; records: number }
interface Histograms { quantities: Mentioned[]; histograms: Histogram[] }
interface FacetValue { value: string; filter: string; count: number }
type Facets = Record<"year" | "property" | "material" | "subject" | "origin", FacetValue[]>;
interface Axis { name: string; log: boolean; low: number; high: number; ticks: Tick[] }
interface Point { id: string; title: string; paired: boolean; values: { low: number; high: number; label: string }[] }
interface Scatter { total: number; paired_only: boolean; axes: (Axis | null)[]; points: Point[] }

interface Profile { name: string; query: string; dialect: string; match_any: boolean; stated_only: boolean; units: string[]; sort: string; last_run: string | null }
interface Import {
  id: number; state: "running" | "done" | "failed"; bytes: number; bytes_read: number; records_read: number;
  messages: string[]; message_count: number; error?: string;
  counts?: { added: number; replaced: number; merged: number; skipped: number };
}
interface HistoryEntry { number: number; query: string; words: string; total: number; statedOnly: boolean; address: string }

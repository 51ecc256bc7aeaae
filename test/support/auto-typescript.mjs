/** A TypeScript program that prints where an error was made, and the rows that it must give. */
export const DB_TS = `interface Row {
  id: number;
}

class Db {
  async query(id: number): Promise<Row> {
    await null; console.log(String(new Error().stack).split('\\n')[1]);
    return toRow(id);
  }
}
const toRow = (id: number): Row => ({ id }) as Row;
export function main(): Promise<Row> {
  return new Db().query(1);
}
void main();
`;

export const DB_ROWS = ['Db.query (src/db.ts:6)', 'main (src/db.ts:12)', 'toRow (src/db.ts:11)'];

import { eq } from 'drizzle-orm';
import { tokens } from './schema.ts';
import type { Store } from './store.ts';

export async function findToken({ db }: Store, hash: Buffer): Promise<string | undefined> {
  const found = await db.select({ id: tokens.id }).from(tokens).where(eq(tokens.hash, hash));
  return found.at(0)?.id;
}

/**
 * Stores a token's hash, unless the id is taken and `replace` is off. `keep` is called before the
 * commit, so that no token comes into force whose text nobody has.
 */
export function saveToken(
  { db }: Store,
  token: { readonly id: string; readonly hash: Buffer },
  { replace, keep }: { readonly replace: boolean; readonly keep: () => Promise<void> },
): Promise<void> {
  return db.transaction(async (transaction) => {
    if (replace) await transaction.delete(tokens).where(eq(tokens.id, token.id));
    const { rowCount } = await transaction.insert(tokens).values(token).onConflictDoNothing();
    if (rowCount) await keep();
  });
}

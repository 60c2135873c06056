import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { Store } from '../store/store.ts';
import { findToken, saveToken } from '../store/tokens.ts';

const ADMIN = 'admin';

export interface Access {
  /** The name of the token's holder, or undefined if it is not valid. */
  holderOf(token: string): Promise<string | undefined>;
  /** Makes the admin token if there is none, or always with `replace`, and has `keep` save its text. */
  issueAdminToken(keep: (token: string) => Promise<void>, replace?: boolean): Promise<void>;
}

/** A configured admin token is the only one: it puts a generated one out of force. */
export function access(store: Store, configuredToken: string | undefined): Access {
  return {
    async holderOf(token) {
      if (configuredToken === undefined) return findToken(store, hashOf(token));
      return timingSafeEqual(hashOf(token), hashOf(configuredToken)) ? ADMIN : undefined;
    },

    issueAdminToken(keep, replace = false) {
      const token = `fb_${randomBytes(24).toString('base64url')}`;
      return saveToken(
        store,
        { id: ADMIN, hash: hashOf(token) },
        { replace, keep: () => keep(token) },
      );
    },
  };
}

// Tokens are long and random, so a slow hash would add nothing.
function hashOf(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}

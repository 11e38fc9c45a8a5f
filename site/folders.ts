import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const siteFolder = fileURLToPath(new URL('.', import.meta.url));
export const projectFolder = join(siteFolder, '..');
/** The pages as VitePress reads them. */
export const stagedFolder = join(siteFolder, 'staged');
export const outputFolder = join(siteFolder, 'dist');

/** The path that the site is served under, such as `/neat/`. */
export const base = `/${process.env.SITE_BASE ?? ''}/`.replace(/\/+/g, '/');

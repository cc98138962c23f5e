import { FactCache } from '../flow/cache';
import type { GoSettings } from '../host/find-go';
import { serve } from '../lsp/server';
import { openService } from './open-service';
import { note } from './output';

export function runServer(flags: GoSettings): void {
  serve(openService(flags, note, { cache: new FactCache({ frugal: true }) }), flags);
}

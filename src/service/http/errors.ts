import type { FastifyError, FastifyInstance, FastifyRequest } from 'fastify';
import { statusOfRefusal } from '../api/errors.js';

export const LARGEST_BODY_BYTES = 16 * 1024;

const PLAIN_WORDS: Readonly<Record<string, string>> = {
  FST_ERR_CTP_BODY_TOO_LARGE: `The body is too large: the limit is ${LARGEST_BODY_BYTES / 1024} KiB.`,
  FST_ERR_CTP_INVALID_MEDIA_TYPE: 'The body must be JSON, sent as Content-Type: application/json.',
};

/** Every refusal is `{ "error": "the cause" }`. */
export function answerErrors(
  app: FastifyInstance,
  tell: {
    bug(error: unknown): void;
    refusal(request: FastifyRequest, status: number, cause: string): void;
  },
): void {
  app.setNotFoundHandler(({ method }, reply) =>
    reply.code(404).send({ error: `There is no such ${method} route. /openapi.json lists them.` }),
  );
  app.setErrorHandler((error: FastifyError, request, reply) => {
    const status = statusOfRefusal(error) ?? error.statusCode ?? 500;
    if (status === 500) tell.bug(error);
    if (status === 401 || status === 403) tell.refusal(request, status, error.message);
    if (status === 401) reply.header('www-authenticate', 'Bearer');
    return reply.code(status).send({
      error: status === 500 ? 'Internal error.' : (PLAIN_WORDS[error.code] ?? error.message),
    });
  });
}

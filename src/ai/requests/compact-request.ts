import { type CommonTexts, NOT_KEPT, toPieces } from '../../protocol/compact.js';
import type { RteError } from '../../protocol/errors.js';
import { newId } from '../../protocol/ids.js';
import type { RequestFields, Snapshot } from '../../protocol/types.js';

/** Posts a request body. Resolves once the server accepts the request, and rejects if the server refuses it. */
type Post = (body: object) => Promise<Response>;

interface Upload extends CommonTexts {
  id: string;
  /**
   * The latest request that included the full texts. The promise resolves once the server has answered, and never
   * rejects.
   */
  latest: Promise<unknown>;
}

/** The uploads are keyed by snapshot, since all parts of one job share the same snapshot object. */
const uploads = new WeakMap<Snapshot, Upload>();

/** The request body with all its texts, which every backend understands. */
export function fullBody(request: RequestFields): object {
  // The snapshot's texts only repeat other fields.
  const { hasSelection, rangeHTML } = request.snapshot;
  return { ...request, snapshot: { hasSelection, rangeHTML }, editor: undefined, signal: undefined };
}

/**
 * Posts a request in the compact form. The texts that all parts of a job share are sent with the first part, and later
 * parts send only an id for them. If the server instance does not have those texts, it answers with `NOT_KEPT`, and
 * they are sent again.
 */
export async function postCompact(request: RequestFields, post: Post): Promise<Response> {
  const { documentText, selectionText, snapshot } = request;
  const texts: CommonTexts = { documentText, selectionText, rangeHTML: snapshot.rangeHTML };
  const body = { ...fullBody(request), source: toPieces(request.source, documentText) };

  function carry(upload: Omit<Upload, 'latest'>): Promise<Response> {
    const sending = post({ ...body, keepAs: upload.id });
    uploads.set(snapshot, Object.assign(upload, { latest: sending.catch(() => {}) }));
    return sending;
  }

  async function send(): Promise<Response> {
    if (!request.part) return post(body);
    const upload = uploads.get(snapshot);
    // An `ai-request` listener may have changed the texts of this part.
    const isSame =
      upload && Object.entries(texts).every(([name, text]) => upload[name as keyof CommonTexts] === text);
    if (!isSame) return carry({ ...texts, id: newId() });
    const short = { selectionText: undefined, snapshot: { hasSelection: snapshot.hasSelection } };
    for (let awaited; awaited !== upload.latest;) {
      await (awaited = upload.latest);
      try {
        return await post({ ...body, ...short, documentText: { kept: upload.id } });
      } catch (error) {
        if ((error as RteError).code !== NOT_KEPT) throw error;
      }
    }
    return carry(upload);
  }

  // During a deployment, an older server may get the request. It refuses the compact body, so the full body is sent
  // instead.
  return send().catch((error: RteError) => {
    if (error.code === 'invalid-request' && /"(?:source|documentText)"/.test(error.message))
      return post(fullBody(request));
    throw error;
  });
}

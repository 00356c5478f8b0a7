import type { Change } from '../../edits/changes/change.js';
import type { Passage } from '../../edits/document/passage.js';
import { isGivenIn } from '../../html/policy/urls.js';
import { assertFewCells } from '../../html/table-size.js';
import type { Plan, PlanStep } from '../../replies/response.js';
import { asRteError } from '../../protocol/errors.js';
import { instructionsIn } from '../../protocol/instructions.js';
import { modeOf } from '../../protocol/modes/index.js';
import type { Action, AiResponse } from '../../protocol/types.js';
import { imageHostsOf } from '../../review/host.js';
import type { RequestContext } from '../requests/context.js';
import type { CapturedScope } from '../requests/fields.js';

/** The most table cells in one piece of a reply. */
const MOST_CELLS = 100_000;

export interface Step extends PlanStep {
  proposal: Proposal;
  isDone: boolean;
}

/** The plan of a response, and how far it has been carried out. */
export interface Proposal extends Plan {
  response: AiResponse;
  captured: CapturedScope;
  steps: Step[];
}

interface ReplyContext extends RequestContext {
  captured: CapturedScope;
  action: Action;
  passages: Passage[];
}

/**
 * Loads the code that reads replies. A request also calls this as it starts, so that the code loads while the model
 * works.
 */
export const loadPlanning = () =>
  import('../../replies/response.js').catch((thrown) => {
    throw asRteError(thrown, 'load-failed', 'The code that reads replies did not load. Reload the page');
  });

export async function readResponse(response: AiResponse, context: ReplyContext): Promise<Proposal> {
  const { host, reader, registry, captured, action, passages } = context;
  const { planOf } = await loadPlanning();
  const { styleGuide } = host.element;
  const warner = styleGuide && (await import('../../style-guide/style-guide.js')).styleWarner(styleGuide);
  const plan = await planOf(response, {
    schema: reader.schema,
    protect: host.element.aiToolkitProtect,
    instruction: captured.fields.prompt,
    ...captured,
    passages,
    isMarkdown: !!reader.markdown,
    isPart: passages.length !== captured.passages.length,
    target: action.target ?? (modeOf(captured.fields.mode)?.inserts ? 'insert' : undefined),
    isCustom: (type) => !!registry.handlerFor(type),
    async loadRich() {
      const { sanitise, mayLoad } = await import('../../review/sanitise.js');
      const images = {
        hosts: imageHostsOf(host.element),
        present: reader.imageSources(),
        isGiven: (address: string) => isGivenIn(instructionsIn(captured.fields), address),
      };
      const checked = (html: string) => (assertFewCells(html, MOST_CELLS), html);
      return {
        schema: reader.schema,
        read: (reply) => reader.parse(checked(sanitise(reply, images).innerHTML)),
        toHtml: (...elements) => reader.toHtml(...elements),
        draft: (work) =>
          reader.draft((writer) => work({ ...writer, parse: (html) => writer.parse(checked(html)) })),
        mayLoad: (address) => mayLoad(address, images),
      };
    },
  });
  const proposal: Proposal = { ...plan, response, captured, steps: [] };
  const marked = (change: Change): Change => ({
    ...change,
    ...(modeOf(captured.fields.mode)?.translates && { translated: true }),
    ...(warner && { warnings: [...change.warnings, ...warner(change)] }),
  });
  const reduced = (change: Change) =>
    reader.markdown ? (reader.markdown.reduceChange(change, captured.capture.elements) ?? []) : change;
  proposal.steps = plan.steps.map((step) => ({
    ...step,
    changes: step.changes.flatMap(reduced).map(marked),
    proposal,
    isDone: false,
  }));
  return proposal;
}

import type { Editor, ModelWriter } from 'ckeditor5';

/** Runs the command itself, with the options that the caller gave unless others are passed. */
type RunCommand<Options, Result> = (options?: Options) => Result;

/**
 * Wraps each execution of an enabled command in `wrapper`. What the wrapper writes before and after it calls `run`
 * belongs to the same undo step as the command. Does nothing if the editor has no such command.
 */
export function aroundCommand<Options = object, Result = unknown>(
  editor: Editor,
  name: string,
  wrapper: (run: RunCommand<Options, Result>, writer: ModelWriter, options: Options | undefined) => unknown,
): void {
  const command = editor.commands.get(name);
  let isRunning = false;
  command?.on(
    'execute',
    (event, [given]: [Options?]) => {
      if (isRunning) return;
      const run = (options = given) => {
        isRunning = true;
        try {
          return command.execute(options) as Result;
        } finally {
          isRunning = false;
        }
      };
      event.return = editor.model.change((writer) => wrapper(run, writer, given));
      event.stop();
    },
    // CKEditor stops a disabled command at a higher priority, and executes it at priority 0.
    { priority: 1 },
  );
}

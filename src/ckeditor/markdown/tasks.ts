// Task lists. CKEditor's to-do list is a third type of list, but in Markdown any item of any list can be a task.

import { Autoformat, Command, IconTodoList, Plugin, blockAutoformatEditing } from 'ckeditor5';
import { aroundCommand } from '../content/around-command.js';
import { toolbarButton } from '../media/toolbar-item.js';
import type { SlashItem } from '../menus/slash-item.js';
import { labelOf } from './labels.js';
import { drawCheckboxes } from './task-checkboxes.js';
import { type TaskState, selectedItems, setTask, taskOf } from './task-model.js';

const CHECK_KEY = 'Ctrl+Enter';

/** Makes the selected items or paragraphs tasks, or makes tasks plain items again. With a `state`, it only makes tasks. */
class TaskList extends Command {
  declare value: boolean;

  override refresh(): void {
    const items = selectedItems(this.editor.model);
    this.isEnabled = items.length > 0;
    this.value = items.length > 0 && items.every(taskOf);
  }

  override execute({ state }: { state?: TaskState } = {}): void {
    const { model } = this.editor;
    const isRemoval = this.value && !state;
    model.change((writer) => {
      if (selectedItems(model).some((block) => !block.hasAttribute('listItemId')))
        this.editor.execute('bulletedList', { forceValue: true });
      for (const item of selectedItems(model))
        if (isRemoval) setTask(writer, item, undefined);
        else if (state || !taskOf(item)) setTask(writer, item, state ?? 'open');
    });
  }
}

class CheckTask extends Command {
  override refresh(): void {
    this.isEnabled = selectedItems(this.editor.model).some(taskOf);
  }

  override execute(): void {
    const { model, ui } = this.editor;
    const tasks = selectedItems(model).filter(taskOf);
    const state = tasks.every((task) => taskOf(task) === 'done') ? 'open' : 'done';
    model.change((writer) => tasks.forEach((task) => setTask(writer, task, state)));
    ui.ariaLiveAnnouncer.announce(labelOf(this.editor, state === 'done' ? 'taskDone' : 'taskOpen'));
  }
}

export class MarkdownTasks extends Plugin {
  readonly #command = new TaskList(this.editor);

  static get pluginName() {
    return 'RteMarkdownTasks' as const;
  }

  init(): void {
    const { editor } = this;
    const check = new CheckTask(editor);
    // With this name, CKEditor's autoformat runs the command for `[ ] `.
    editor.commands.add<string>('todoList', this.#command);
    editor.commands.add('checkTask', check);
    editor.ui.componentFactory.add('todoList', () => {
      const press = () => (this.#command.execute(), editor.editing.view.focus());
      const button = toolbarButton(editor, {
        label: this.#label,
        icon: IconTodoList,
        command: 'todoList',
        press,
      });
      button.isToggleable = true;
      button.bind('isOn').to(this.#command, 'value');
      return button;
    });
    editor.keystrokes.set(CHECK_KEY, (_event, cancel) => check.isEnabled && (check.execute(), cancel()), {
      priority: 'high',
    });
    editor.accessibility.addKeystrokeInfos({
      categoryId: 'contentEditing',
      keystrokes: [{ label: labelOf(editor, 'toggleTask'), keystroke: CHECK_KEY }],
    });
    drawCheckboxes(editor);
  }

  afterInit(): void {
    const { editor } = this;
    if (editor.plugins.has(Autoformat))
      blockAutoformatEditing(editor, editor.plugins.get(Autoformat), /^\[x\]\s$/i, () => {
        if (!this.#command.isEnabled) return false;
        this.#command.execute({ state: 'done' });
        return true;
      });
    for (const name of ['enter', 'splitListItemBefore', 'splitListItemAfter']) this.#openNewTask(name);
  }

  slashItems(): Omit<SlashItem, 'group'>[] {
    if (!this.#command.isEnabled || this.#command.value) return [];
    const run = () => this.#command.execute();
    return [
      { label: this.#label, icon: IconTodoList, words: 'to-do todo task list checkbox', edits: true, run },
    ];
  }

  get #label(): string {
    return this.editor.t('To-do List');
  }

  /** When a command splits a task that is done, only the half with its first words stays done. */
  #openNewTask(command: string): void {
    const { model } = this.editor;
    aroundCommand(this.editor, command, (run, writer) => {
      const [task] = selectedItems(model);
      const wasDone = task && taskOf(task) === 'done';
      const result = run();
      const [next] = wasDone ? selectedItems(model) : [];
      if (next && next !== task && taskOf(next))
        setTask(writer, task!.isEmpty && !next.isEmpty ? task! : next, 'open');
      return result;
    });
  }
}

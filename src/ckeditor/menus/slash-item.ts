export interface SlashItem {
  group: string;
  label: string;
  /** An SVG, or a letter or two. */
  icon: string;
  /** Further search terms for the item, which work whatever the language of the label. */
  words?: string;
  /** Set if the item edits the text at once. That edit and the removal of the typed command are one undo step. */
  edits?: true;
  run(): void;
}

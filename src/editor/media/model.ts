import type { ModelElement } from 'ckeditor5';

/** What is removed stays in the graveyard, for undo. */
export const isInDocument = ({ root }: ModelElement) =>
  root.is('rootElement') && root.rootName !== '$graveyard';

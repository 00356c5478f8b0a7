// This module becomes a separate chunk, so the CKEditor packages that we do not use load only if a page asks for them.
export * as ckeditor from 'ckeditor5';

// A chunk of its own, so that the packages we do not use load only for a page that asks for them.
export * as ckeditor from 'ckeditor5';

// `data.parse()` and `data.stringify()` fire no events, so the only way to change what they do is to replace them.
import type { DataController, Editor } from 'ckeditor5';

export type DataConversion = Pick<DataController, 'parse' | 'stringify'>;

/** CKEditor's own conversions between HTML and the model. They stay as they are after `replaceConversion()`. */
export const stockConversion = ({ data }: Editor): DataConversion => ({
  parse: data.parse.bind(data),
  stringify: data.stringify.bind(data),
});

/** Replaces the conversions that `data.init()`, `data.set()` and `data.get()` call. */
export function replaceConversion({ data }: Editor, conversion: DataConversion): void {
  Object.assign(data, conversion);
}

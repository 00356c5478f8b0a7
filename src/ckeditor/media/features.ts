import { ImageConversions } from '../images/conversions.js';
import { ImageLibrary } from '../images/library.js';
import { ImageProperties } from '../images/properties.js';
import { ImageUploads } from '../images/uploads.js';
import { PlaceholderText } from '../placeholder-text.js';
import { Widgets } from '../widgets/widgets.js';
import { WordFiles } from './word-files.js';

export const MEDIA_FEATURES = [
  ImageConversions,
  ImageLibrary,
  ImageProperties,
  ImageUploads,
  PlaceholderText,
  Widgets,
  WordFiles,
];

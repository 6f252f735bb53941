// What the screens and the reader page are built from. It needs no extension.

export { Button, CopyButton, DeleteButton, IconButton } from './button.tsx';
export {
  Checkbox,
  NumberField,
  PassphraseField,
  Segments,
  Select,
  TextField,
  UNRECORDED,
} from './fields.tsx';
export { FileButton, saveFile } from './files.tsx';
export { useAction, useFocus } from './hooks.ts';
export { Brand, Disclosure, Empty, Footer, Form, Item, Logo, Tag, Title } from './layout.tsx';
export { mount } from './mount.ts';
export { FailureNotice, Notice, ProblemNotices } from './notice.tsx';
export { OpenedMessage } from './opened.tsx';
export { PasteBox } from './paste-box.tsx';
export { Arrived, WhatIsMissing } from './progress.tsx';
export { Announcer, announce, Working } from './status.tsx';
export { WeakWarning } from './weak-warning.tsx';
export {
  dateText,
  failureText,
  grouped,
  keyName,
  numberList,
  progressText,
  sizeText,
  sourceText,
  timeText,
  wordList,
} from './wording.ts';

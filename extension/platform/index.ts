// What the worker and the screens both need of the browser's extension APIs.
export {
  announceChange,
  changeSlot,
  destinationSlot,
  jobSlot,
  type Slot,
  screenSlot,
  slot,
  TYPED_PASSPHRASE,
} from './session.ts';
export { ALL_SITES, isFirefox, LINK_ORIGIN, patternFor, urlOfPattern, webOrigin } from './sites.ts';

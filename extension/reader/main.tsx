// The stand-alone page. It has no worker: everything happens here, and nothing is requested.
import { mount } from '../components/index.ts';
import '../components/styles/index.css';
import messages from '../../public/_locales/en/messages.json';
import { setCatalog } from '../shared/index.ts';
import { followAddress } from './inbox.ts';
import { Reader } from './reader.tsx';

const catalog: Record<string, { message: string }> = messages;
setCatalog((key) => catalog[key]?.message ?? '');

void followAddress();
mount(<Reader />);

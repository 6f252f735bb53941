import './styles/index.css';
import { render } from 'preact';
import browser from 'webextension-polyfill';
import { language, setCatalog } from '../i18n.ts';
import { App } from './app.tsx';
import { arrive } from './state/arrival.ts';
import { followJobs } from './state/jobs.ts';
import { restoreRemembered } from './state/remembered.ts';
import { followSettings } from './state/settings.ts';

setCatalog((key) => browser.i18n.getMessage(key));
document.documentElement.lang = language();

await Promise.all([restoreRemembered(), followJobs(), followSettings()]);
await arrive();
render(<App />, document.body);

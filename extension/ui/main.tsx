import '../components/styles/index.css';
import { render } from 'preact';
import browser from 'webextension-polyfill';
import { language, setCatalog } from '../shared/index.ts';
import { App } from './app.tsx';
import { chooseFirstScreen } from './state/first-screen.ts';
import { followJobs } from './state/jobs.ts';
import { restoreRemembered } from './state/remembered.ts';
import { followSettings } from './state/settings.ts';

setCatalog((key) => browser.i18n.getMessage(key));
document.documentElement.lang = language();

await Promise.all([restoreRemembered(), followJobs(), followSettings()]);
await chooseFirstScreen();
render(<App />, document.body);

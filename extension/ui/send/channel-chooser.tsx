import type { JSX } from 'preact';
import { NumberField, Select } from '../../components/index.ts';
import { type Settings, t } from '../../shared/index.ts';
import { CHANNEL_LENGTHS, settings } from '../state/settings.ts';
import { changeChoices } from './draft.ts';

type Preset = keyof typeof CHANNEL_LENGTHS;

export function ChannelChooser(): JSX.Element {
  const { channel, customLength } = settings.value;
  const presets = (Object.keys(CHANNEL_LENGTHS) as Preset[]).map(
    (preset) => [preset, t(`channel_${preset}`, { length: CHANNEL_LENGTHS[preset] })] as const,
  );
  return (
    <div class="columns">
      <Select<Settings['channel']>
        label={t('channel_label')}
        value={channel}
        onChange={(chosen) => changeChoices({ channel: chosen })}
        options={[...presets, ['custom', t('channel_custom')]]}
      />
      {channel === 'custom' && (
        <NumberField
          label={t('channel_length')}
          value={customLength}
          onChange={(length) => changeChoices({ customLength: length })}
        />
      )}
    </div>
  );
}

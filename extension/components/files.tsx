import type { LucideIcon } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { Button } from './button.tsx';

/** Time for a save dialog to be answered before the data is let go. */
const KEEP_DOWNLOAD_MS = 300_000;

export function saveFile(name: string, parts: BlobPart[]): void {
  // A type that no browser displays, so a received file can never run as one of our pages.
  const href = URL.createObjectURL(new Blob(parts, { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_DOWNLOAD_MS);
}

/** Takes files that are dropped anywhere on the screen. */
export function useDroppedFiles(onFiles: (files: File[]) => unknown): void {
  useEffect(() => {
    const controller = new AbortController();
    const listen = (type: 'dragover' | 'dragleave' | 'drop'): void =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          document.body.classList.toggle('dropping', type === 'dragover');
          if (type === 'drop') onFiles([...event.dataTransfer.files]);
        },
        { signal: controller.signal },
      );
    (['dragover', 'dragleave', 'drop'] as const).forEach(listen);
    return () => controller.abort();
  }, [onFiles]);
}

interface FileButtonProps {
  label: string;
  icon: LucideIcon;
  onFiles(files: File[]): unknown;
  /** Where no picker can open, this is called in its place. */
  instead?: () => unknown;
}

export function FileButton({ label, icon, onFiles, instead }: FileButtonProps): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  useDroppedFiles(onFiles);
  return (
    <>
      <Button kind="quiet" icon={icon} onClick={instead ?? (() => input.current?.click())}>
        {label}
      </Button>
      <input
        ref={input}
        type="file"
        multiple
        hidden
        autocomplete="off"
        onChange={({ currentTarget }) => {
          onFiles([...(currentTarget.files ?? [])]);
          currentTarget.value = '';
        }}
      />
    </>
  );
}

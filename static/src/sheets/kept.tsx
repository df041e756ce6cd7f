// A data sheet that the server keeps: its upload, and the link that cites it.
import { useEffect, useState } from "preact/hooks";
import { formOf, problemOf } from "../exchange/usePreview";
import { api } from "../lib/api";
import { t } from "../lib/i18n";

export const SHEETS_URL = "/api/v1/data-sheets/";
export const TABLE_FILES = ".pdf,.docx,.xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt";

export interface DataSheet {
  file: string;
  file_name: string;
  pages?: number[];
}

/** The file goes up once. Each reading of it then names it by its digest. */
export function useUpload(file: File | null): { sheet?: DataSheet; problem?: string[] } {
  const [state, setState] = useState<{ file?: File; sheet?: DataSheet; problem?: string[] }>({});
  useEffect(() => {
    if (!file) return;
    const request = new AbortController();
    api<DataSheet>(SHEETS_URL, { body: formOf({ file }), signal: request.signal }).then(
      (sheet) => setState({ file, sheet }),
      (error) => request.signal.aborted || setState({ file, problem: problemOf(error) }),
    );
    return () => request.abort();
  }, [file]);
  return state.file === file ? state : {};
}

export const namedAs = ({ file, file_name }: DataSheet) => ({ data_sheet: file, file_name });

function citation({ file_name: file, pages }: DataSheet): string {
  if (!Array.isArray(pages) || !pages.length) return String(file);
  return pages.length > 1
    ? t("{file}, pages {pages}", { file, pages: pages.join(", ") })
    : t("{file}, page {page}", { file, page: pages[0]! });
}

export function DataSheetLink({ sheet }: { sheet: DataSheet }) {
  const page = sheet.pages?.[0] ? `#page=${sheet.pages[0]}` : "";
  return (
    <a href={`${SHEETS_URL}${encodeURIComponent(sheet.file)}/${page}`} target="_blank" rel="noreferrer">
      {citation(sheet)}
    </a>
  );
}

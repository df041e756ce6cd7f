import io

import openpyxl

from ductnoise.files.spectra import read_spectra

BANDS = "63,125,250,500,1000,2000,4000,8000"
FAN = [82, 85, 83, 79, 76, 71, 66, 60]  # by hand: 81.4 dB(A), and 89.2 dB unweighted
HZ = [63, 125, 250, 500, 1000, 2000, 4000, 8000]
# FAN with IEC 61672's -26.2 -16.1 -8.6 -3.2 0 1.2 1 -1.1
A_WEIGHTED_FAN = [55.8, 68.9, 74.4, 75.8, 76, 72.2, 67, 58.9]
FAN_CELLS = ",".join(map(str, FAN))
LOSS = [4, 9, 17, 28, 33, 27, 19, 12]
LOSS_CELLS = ",".join(map(str, LOSS))


def read(content, kind="sources", **answers):
    return read_spectra(content, kind, answers={key.replace("__", "."): v for key, v in answers.items()})


def spectra(content, kind="sources", **answers):
    return [(item.name, item.role, item.values) for item in read(content, kind, **answers).items]


def codes(remarks):
    return [remark.code for remark in remarks]


def workbook(adjust=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if adjust:
        adjust(book)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()

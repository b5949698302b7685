"""The application as one PDF, with its attachments bound in."""

import io

from django.template.loader import render_to_string

from apps.documents.application.outline import outline
from apps.documents.blocks import Logo
from apps.documents.pdf import to_pdf
from apps.documents.subject import Subject

# Points kept clear around an attached page, for the running head and foot.
_SIDE, _TOP_AND_BOTTOM = 36, 66


def application_html(subject: Subject) -> str:
    logo = subject.logo()
    context = {
        "chapters": outline(subject),
        "logo": logo and Logo(logo, subject.case.data.area.utility),
    }
    return render_to_string("documents/application.html", subject.context() | context)


def application_pdf(subject: Subject, html: str) -> bytes:
    """Each attached page is drawn onto a page left for it, so numbering and tags stay whole."""
    import pypdf

    content = to_pdf(html)
    if not (attachments := subject.case.filing.attachments):
        return content
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(content))
    enclosed = [
        pypdf.PdfReader(io.BytesIO(subject.read_upload(a.file.sha256))) for a in attachments
    ]
    index = len(writer.pages) - sum(len(reader.pages) + 1 for reader in enclosed)
    for reader in enclosed:
        index += 1  # its title page
        for page in reader.pages:
            target, box = writer.pages[index], page.cropbox
            page.pop("/Annots", None)  # links, forms and scripts are not evidence
            width, height = float(box.width), float(box.height)
            move = pypdf.Transformation().translate(
                -float(box.left) - width / 2, -float(box.bottom) - height / 2
            )
            if page.rotation % 180:
                width, height = height, width
            across, down = float(target.mediabox.width), float(target.mediabox.height)
            scale = min(
                (across - 2 * _SIDE) / abs(width), (down - 2 * _TOP_AND_BOTTOM) / abs(height), 1
            )
            move = move.rotate(-page.rotation).scale(scale).translate(across / 2, down / 2)
            target.merge_transformed_page(page, move)
            target.compress_content_streams()
            index += 1
    bound = io.BytesIO()
    writer.write(bound)
    return bound.getvalue()

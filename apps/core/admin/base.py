"""What the admin pages of all records share."""

from collections.abc import Iterator
from copy import copy
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.admin import RelatedFieldListFilter
from django.contrib.admin.utils import flatten_fieldsets, unquote
from django.contrib.admin.widgets import RelatedFieldWidgetWrapper
from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, QueryDict
from django.utils.decorators import method_decorator
from django.utils.html import format_html, format_html_join
from django.views.decorators.http import require_safe
from simple_history.admin import SimpleHistoryAdmin
from unfold import admin as unfold
from unfold import widgets
from unfold.forms import PaginationInlineFormSet

from apps.core.admin.forms import RecordForm
from apps.core.admin.merging import OPENED, Shown, merged_post
from apps.core.admin.pages import return_url
from apps.core.fields import ParsedField
from apps.core.history.saves import one_save
from apps.core.merging import told
from apps.core.models import Record
from apps.core.signals import input_changed

WIDGETS: Any = {
    ParsedField: {"widget": widgets.UnfoldAdminTextInputWidget},
    models.ManyToManyField: {"widget": widgets.UnfoldAdminCheckboxSelectMultipleWidget},
}


def link(url: str, text: str) -> str:
    return format_html('<a class="rc-link" href="{}">{}</a>', url, text)


def path_to_root(model: type[Record]) -> tuple[str, type[Record]]:
    """The lookup from a model to its service area, and that area's model."""
    names = []
    while model.parent_field:
        names.append(model.parent_field)
        model = model._meta.get_field(model.parent_field).related_model  # type: ignore[assignment]
    return "__".join(names) or "pk", model


def offer_only(form: type[forms.ModelForm[Any]], root: Record | None) -> None:
    """Limit a form's choices to one area's, and read them once for all the rows of an inline."""
    for field in form.base_fields.values():
        if root and field.label:
            field.label, field.help_text = map(root.in_own_words, (field.label, field.help_text))
        if not isinstance(field, forms.ModelChoiceField) or field.queryset is None:
            continue
        if isinstance(field.widget, RelatedFieldWidgetWrapper):
            field.widget = field.widget.widget
        if issubclass(field.queryset.model, Record):
            path = path_to_root(field.queryset.model)[0]
            if path != "pk" and root:
                field.queryset = field.queryset.filter(**{path: root.pk})
            elif path != "pk":
                field.queryset = field.queryset.select_related(path)
                field.label_from_instance = lambda obj: f"{obj.root}: {obj}"  # type: ignore[method-assign]
            field.choices = [(str(key), label) for key, label in field.choices]  # type: ignore[misc,union-attr]


def parent_in(request: HttpRequest, model: type[Record]) -> Record | None:
    """The record that a new one will be part of: named in the URL, or the only one there is."""
    if not model.parent_field:
        return None
    parents: Any = model._meta.get_field(model.parent_field).related_model
    named = request.GET.get(model.parent_field, "")
    found = parents.objects.filter(pk=named) if named.isdecimal() else parents.objects.all()
    candidates: list[Record] = list(found[:2])
    return candidates[0] if len(candidates) == 1 else None


def root_for(request: HttpRequest, model: type[Record], record: Record | None) -> Record | None:
    record = record if record and record.pk else parent_in(request, model)
    return record.root if record else None


class AreaFilter(RelatedFieldListFilter):
    """Folded away, since an installation may have many areas."""

    template = "workbench/area_filter.html"

    def choices(self, changelist: Any) -> Iterator[Any]:
        everything = changelist.get_query_string(remove=[self.lookup_kwarg])
        areas = [
            (f"{everything}&{self.lookup_kwarg}={pk}", name) for pk, name in self.lookup_choices
        ]
        wanted: Any = self.lookup_val
        chosen = (name for pk, name in self.lookup_choices if [str(pk)] == wanted)
        links = format_html_join("", '<li><a href="{}">{}</a></li>', [(everything, "All"), *areas])
        yield {"chosen": next(chosen, "All"), "links": links}


class HistoryAdmin(SimpleHistoryAdmin, unfold.ModelAdmin):  # type: ignore[misc]
    @method_decorator(require_safe)
    def history_form_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        """The library would save a POST here for anyone who may only look."""
        return super().history_form_view(request, *args, **kwargs)


class RecordAdmin(HistoryAdmin):
    form = RecordForm
    formfield_overrides = WIDGETS  # type: ignore[misc]
    warn_unsaved_form = True
    list_per_page = 20
    show_full_result_count = False
    change_form_template = "workbench/change_form.html"
    change_form_before_template = "workbench/before_form.html"  # type: ignore[assignment]
    # Other records and frozen filings refer to these by value, so they are set once.
    permanent_fields: tuple[str, ...] = ()

    @one_save()
    def changeform_view(
        self, request: HttpRequest, object_id: str | None = None, *args: Any, **kwargs: Any
    ) -> Any:
        if request.method != "POST" or object_id is None:
            return super().changeform_view(request, object_id, *args, **kwargs)
        with transaction.atomic():
            record = self.get_object(request, unquote(object_id))
            if record and self.has_change_permission(request, record):
                self._merge(request, record)
            return super().changeform_view(request, object_id, *args, **kwargs)

    def _merge(self, request: Any, record: Record) -> None:
        """Put into the post what others have saved since its page was opened."""
        afresh = copy(request)
        afresh.method, afresh.POST = "GET", QueryDict()
        fields = flatten_fieldsets(self.get_fieldsets(afresh, record))
        form = self.get_form(afresh, record, change=True, fields=fields)(instance=record)
        formsets = (
            formset(instance=record, queryset=inline.get_queryset(afresh))
            for formset, inline in self.get_formsets_with_inlines(afresh, record)
        )
        theirs = Shown.on(form, formsets)
        data, request.clashes = merged_post(request.POST, theirs)
        request.POST = data.copy()
        request.POST[OPENED] = theirs.text

    def response_post_save_add(self, request: HttpRequest, obj: Record) -> HttpResponseRedirect:
        return HttpResponseRedirect(
            return_url(request, super().response_post_save_add(request, obj).url)
        )

    def response_post_save_change(self, request: HttpRequest, obj: Record) -> HttpResponseRedirect:
        return HttpResponseRedirect(
            return_url(request, super().response_post_save_change(request, obj).url)
        )

    def response_delete(self, request: HttpRequest, obj_display: str, obj_id: Any) -> HttpResponse:
        response: Any = super().response_delete(request, obj_display, obj_id)
        return HttpResponseRedirect(back) if (back := return_url(request, "")) else response

    def get_object(self, request: HttpRequest, object_id: str, from_field: Any = None) -> Any:
        record = super().get_object(request, object_id, from_field)
        if record and request.method == "POST":
            # It may have been filed or approved while this request waited for the lock.
            record.lock()
            record = super().get_object(request, object_id, from_field)
        return record

    def get_form(
        self, request: HttpRequest, obj: Record | None = None, change: bool = False, **kwargs: Any
    ) -> Any:
        form: Any = super().get_form(request, obj, change, **kwargs)
        offer_only(form, root_for(request, self.model, obj))
        form.clashes = told(getattr(request, "clashes", ()))
        return form

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        input_changed.send(self.model, record=form.instance, user=request.user)

    @one_save()
    def delete_model(self, request: HttpRequest, obj: Record) -> None:
        obj.lock()
        parent = obj.parent
        super().delete_model(request, obj)
        if parent:
            input_changed.send(self.model, record=parent, user=request.user)

    @one_save()
    def delete_queryset(self, request: HttpRequest, queryset: Any) -> None:
        with transaction.atomic():
            for record in queryset:
                self.delete_model(request, record)

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        initial: dict[str, Any] = super().get_changeform_initial_data(request)
        if parent := parent_in(request, self.model):
            initial[self.model.parent_field] = parent.pk
        return initial

    def get_readonly_fields(self, request: HttpRequest, obj: Record | None = None) -> Any:
        return (*self.readonly_fields, *(self.permanent_fields if obj else ()))

    def has_change_permission(self, request: HttpRequest, obj: Record | None = None) -> bool:
        return not (obj and obj.locked) and super().has_change_permission(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: Record | None = None) -> bool:
        return not (obj and obj.locked) and super().has_delete_permission(request, obj)

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        if (record := context.get("original")) and record.locked:
            messages.info(request, record.locked)
        elif record:
            formsets = (each.formset for each in context["inline_admin_formsets"])
            context["opened"] = (
                request.POST.get(OPENED) or Shown.on(context["adminform"].form, formsets).text
            )
            context["grid_url"] = getattr(record, "grid_url", "")
        response: HttpResponse = super().render_change_form(request, context, *args, **kwargs)
        return response


class RecordFormSet(PaginationInlineFormSet):
    """Refuses to change or delete a row that is locked although its parent is not."""

    def clean(self) -> None:
        super().clean()
        for form in self.initial_forms:
            if form.has_changed() and form.instance.locked:
                raise ValidationError(f"{form.instance}: {form.instance.locked}")


class InlineBehaviour:
    form = RecordForm
    formset = RecordFormSet
    formfield_overrides = WIDGETS
    extra = 0
    hide_title = True
    parent_model: type[Record]

    def get_formset(self, request: HttpRequest, obj: Record | None = None, **kwargs: Any) -> Any:
        formset = super().get_formset(request, obj, **kwargs)  # type: ignore[misc]
        offer_only(formset.form, root_for(request, self.parent_model, obj))
        return formset


class RowsInline(InlineBehaviour, unfold.TabularInline):  # type: ignore[misc]
    def get_formset(self, request: HttpRequest, obj: Record | None = None, **kwargs: Any) -> Any:
        formset = super().get_formset(request, obj, **kwargs)
        for field in formset.form.base_fields.values():
            field.widget.attrs["aria-label"] = field.label  # a column's heading labels no cell
        return formset


class PanelsInline(InlineBehaviour, unfold.StackedInline):  # type: ignore[misc]
    hide_title = False


def kept_forms(formset: forms.BaseFormSet[Any]) -> list[Any]:
    """The rows of a valid formset that will exist once it is saved."""
    if any(formset.errors):
        return []
    return [
        form
        for form in formset.forms
        if (form.instance.pk or form.has_changed()) and form not in formset.deleted_forms
    ]

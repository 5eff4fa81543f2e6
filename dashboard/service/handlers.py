"""The table of routes: what each is asked, what it answers, and how."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, NamedTuple, TypeVar

from dashboard.service import replies, requests, sensitivity, spares, structure
from dashboard.service.cuts import section_reply, sweep_reply
from dashboard.service.figures import figure_reply
from dashboard.service.jobs import Jobs
from dashboard.service.parts import Topic
from dashboard.service.plans import Plans
from dashboard.service.studies import applied, changed, study_reply
from dashboard.service.uploads import file_reply, values_reply
from geomodel import Plan, Study, share_link
from geomodel.catalogue import builtin
from geomodel.engine.budget import Progress
from geomodel.files import written
from geomodel.study.document import from_document
from geomodel.study.share import open_link

Asked = TypeVar("Asked", bound=requests.StudyRequest)


@dataclass
class Service:
    """What the routes of one application share."""

    start: Study
    plans: Plans
    standalone: Callable[[Plan, Study, Progress], str]
    jobs: Jobs = field(default_factory=Jobs)

    @cached_property
    def opening(self) -> replies.StudyReply:
        return study_reply(self.start)


class Route(NamedTuple):
    """`reply` is a model, or a table of topics with one each. That of a job comes as the `result` of a `JobReply`."""

    request: type[requests.Request]
    reply: Any | Mapping[str, Topic[Any]]
    answer: Callable[[Any, Service], Mapping[str, Any]]


def _on_study(request: type[Asked], reply: Any, work: Callable[[Asked, Study], Mapping[str, Any]]) -> Route:
    return Route(request, reply, lambda asked, _: work(asked, from_document(asked.study)))


def _job(request: type[Asked], reply: Any, work: Callable[[Asked, Plans, Study, Progress], Mapping[str, Any]]) -> Route:
    def start(asked: Asked, service: Service) -> replies.JobReply:
        return service.jobs.start(partial(work, asked, service.plans, from_document(asked.study)))

    return Route(request, reply, start)


def _section(asked: requests.SectionRequest, plans: Plans, study: Study, progress: Progress) -> replies.SectionReply:
    return section_reply(plans.get(study, progress, asked.variables or ()), study, progress, asked.variables)


def _sweep(_: requests.StudyRequest, plans: Plans, study: Study, progress: Progress) -> replies.SweepReply:
    return sweep_reply(plans.get(study, progress), study, progress)


def _standalone(asked: requests.StudyRequest, service: Service) -> replies.JobReply:
    study = from_document(asked.study)

    def page(progress: Progress) -> replies.TextReply:
        return {"text": service.standalone(service.plans.get(study, progress), study, progress)}

    return service.jobs.start(page)


def _check(_: requests.StudyRequest, study: Study) -> replies.CheckReply:
    return {"links": len(study.network.links)}


def _export(asked: requests.ExportRequest, study: Study) -> replies.TextReply:
    return {"text": written(study, asked.format)}


def _share(asked: requests.ShareRequest, study: Study) -> replies.TextReply:
    return {"text": share_link(study, asked.address)}


ROUTES = {
    "start": Route(requests.Request, replies.StudyReply, lambda _, service: service.opening),
    "builtin": Route(requests.BuiltinRequest, replies.StudyReply, lambda a, _: study_reply(Study(builtin(a.name)))),
    "study": _on_study(requests.StudyRequest, replies.StudyReply, lambda _, study: study_reply(study)),
    "link": Route(requests.LinkRequest, replies.StudyReply, lambda asked, _: study_reply(open_link(asked.address))),
    "file": Route(requests.FileRequest, replies.UploadReply, lambda asked, _: file_reply(asked)),
    "values": _on_study(requests.ValuesRequest, replies.UploadReply, values_reply),
    "change": _on_study(requests.ChangeRequest, replies.StudyReply, lambda a, study: study_reply(changed(a, study))),
    "apply": _on_study(requests.ApplyRequest, replies.StudyReply, lambda a, study: study_reply(applied(a, study))),
    "options": _on_study(requests.OptionsRequest, replies.OptionsReply, spares.options_reply),
    "check": _on_study(requests.StudyRequest, replies.CheckReply, _check),
    "export": _on_study(requests.ExportRequest, replies.TextReply, _export),
    "share": _on_study(requests.ShareRequest, replies.TextReply, _share),
    "section": _job(requests.SectionRequest, replies.SectionReply, _section),
    "sweep": _job(requests.StudyRequest, replies.SweepReply, _sweep),
    "structure": _job(requests.TopicRequest, structure.TOPICS, structure.structure_reply),
    "sensitivity": _job(requests.SensitivityRequest, sensitivity.TOPICS, sensitivity.sensitivity_reply),
    "optimise": _job(requests.OptimiseRequest, spares.TOPICS, spares.spares_reply),
    "figure": _job(requests.FigureRequest, replies.FigureReply, figure_reply),
    "standalone": Route(requests.StudyRequest, replies.TextReply, _standalone),
    "job": Route(requests.JobRequest, replies.JobReply, lambda asked, service: service.jobs.ask(asked.job)),
    "cancel": Route(requests.JobRequest, replies.Empty, lambda asked, service: service.jobs.cancel(asked.job)),
}

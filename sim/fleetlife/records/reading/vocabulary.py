"""The headers and event words of failure logs, in English, Spanish and Portuguese, with those of SAP PM and Maximo."""

import re

from fleetlife.tables import words
from fleetlife.tables.words import BUILT, IN_SERVICE, UNIT, fold, key

EVENTS = ("failure", "end", "overhaul", "start", "other")
FAILURE, END, OVERHAUL, START, OTHER = range(5)
YES, NO, PM, UNKNOWN = range(5, 9)
"""Words whose meaning depends on the rest of the log."""

_SPAN = (
    r"(times?|ti?empos?|ages?|edad|hours?|horas?|hrs?|days?|dias?|weeks?|semanas?|months?|meses|years|anos|seconds"
    r"|segundos|minutes|minutos|km|kilometros|kilometraje|mileage|miles|millas|cycles|ciclos|horometro)"
)
_USE = (
    r"(operating|operation|operacion|running|run|engine|motor|machine|service|servicio|uso|marcha|trabajadas"
    r"|funcionamiento|cumulative|cum|acumulad[oa]s?|acum|total(es)?|failures?|fallas?|fallos?|event|evento|at|to"
    r"|hasta|a|al|unit|equipo|meter|lectura|reading|h|s|d|y|driven)"
)
_FAULT = r"(failure|falla|fallo|averia|falha|avaria)"
_COST = r"(costs?|costos?|costes?|custos?|cst|importe|monto|gastos?)"
_NOT_A_JOBS_COST = (
    r"(?!.*\b(centro|cent(er|re)|ceco|code|codigo|account|cuenta|element|elemento|clase|tipo|type|a?c?cum\w*|unitario"
    r"|unit cost|horario|hourly|(per|por) (hour|hora|km|day|dia)|(cost|costo|coste) (h|hr|hour|hora|km))\b)"
)
_NOT_PLANNED = r"(?!.*\b(plan|planned|plnn?d|planif\w*|planej\w*|estimated?|estimad[oa]s?|est|budget|presup\w*)\b)"
_UPKEEP = r"(mantenimiento|mantencion|manutencion|manutencao|mtt?o|mant)"
_ORDER = r"(order|orden|ordem|ot|os|wo|work order|orden (trabajo|servicio)|ordem (servico|trabalho|manutencao))"
_NUMBER = r"(n|no|nr|nro|num|numero|number|id|codigo|folio)"
_DATE = r"(date|fecha|data|dt|fe)"
_ACTUAL = r"(act|actual|real|reales|reais)"
FAULT_DATE = (
    rf"{_DATE} {_FAULT}|(failure|fail|breakdown) date|({_DATE} )?(inicio|inic|in) {_FAULT}"
    r"|malf(unct|unction|n)? start( date)?|start malf(unct|unction|n)?|ausvn"
)
LIFE_ENDS = re.compile(
    r"((year|ano|date|fecha) )?(retired|retirement|removed|removal|scrapped|replaced|failed|failure|decommissioned"
    r"|disposed|disposal|(dad[oa] )?baja"
    r"|retiro|retirad[oa]|retirada|falla|fallo|averia|reemplazo)( (on|year|date))?|end|fin"
)
SUBSYSTEMS = re.compile(
    r"((sistema|system) (de )?)?(engine|motor|brakes?|frenos?|freios?|cab|cabin[ae]?|hydraulics?|hidraulic[oa]"
    r"|electric(al|s)?|ele?c?tric[oa]|transmission|transmision|transmissao|steering|direccion|direcao|suspension"
    r"|suspensao|cooling|refrigeracion|enfriamiento|arrefecimento|tyres|tires|neumaticos?|pneus?|chassis?|chasis"
    r"|structure|estructura|estrutura|undercarriage|rodaje|lubrication|lubricacion|gearbox|drivetrain|pneumatics?"
    r"|mechanical|mecanic[oa]|fuel|combustible|body|carroceria|pitch|yaw|rotor|blades?|hvac|control)( system)?"
)

ACCIDENT = (
    r"accidents?|accidentes?|acidentes?|collision|colision|colisao|crash|choque|siniestro|sinistro|batida|vandal\w+"
    r"|abuse|misuse|user caused|mal uso|mau uso|theft|robo|roubo|disaster"
)

HEADERS = {
    "unit": (*UNIT, r"id"),
    "gap": (
        r"gaps?|tbf|tef|inter ?arrival( times?)?|intervals?|intervalos?|.*\b(between|entre)\b.*",
        rf"(gap|tbf|tef|interval|intervalo) {_SPAN}|.* (since|desde) (last|previous|ultim[oa]) {_FAULT}",
    ),
    "entry": (
        rf"({_SPAN} )?(at )?(entry|entrada|truncation)( {_SPAN})?|left trunc\w+|start(ing)? (age|hours)"
        r"|(edad|horas|horometro) (inicial(es)?|inicio|ingreso)|observed from|observation start|inicio observacion",
        r"start|begin|inicio|from|desde",
    ),
    "end": (
        r"observed (to|until)|observation end|end observation|fin observacion|censoring (time|age|date)"
        r"|fecha (baja|retiro|corte)|retirement date",
        r"end|fin|hasta|end (time|age|hours)|(edad|horas|horometro) (final(es)?|actual(es)?)",
    ),
    "time": (
        r"age|edad|odometer|odometro|smu|hour ?meter|(lectura )?horometro|horimetro|meter( reading)?",
        r"time|tiempo|t",
        rf"({_USE} ){{0,4}}{_SPAN}( ({_USE}|{_SPAN})){{0,4}}",
        rf"({_SPAN} )?(life|lifetimes?|vida|ttf|vida util)( {_SPAN})?",
        r"duration|duracion",
    ),
    "in_service": (
        rf"{IN_SERVICE} (date|on)|(date|fecha|data) {IN_SERVICE}|installed|commissioned|puesta (servicio|marcha)",
        rf"{IN_SERVICE} year|(year|ano) {IN_SERVICE}|purchased",
        BUILT,
    ),
    "date": (
        r"date|fecha|data|datetime|timestamp|date (and )?time|fecha (y )?hora|data (e )?hora",
        rf"{FAULT_DATE}|{_DATE} (event|evento|ocorrencia)|event date",
        rf"(.* )?{_DATE} (aviso|nota|apertura|abertura|notificacion|reporte|informe|relatorio)( .*)?"
        r"|qmdat|(.* )?(report(ed)?|open(ed)?|notif(ication|ictn)?) date",
        rf"(actual|act) start( date)?|actstart|({_DATE} )?(inicio|inic) real|{_DATE} real inicio",
        rf"(?!.*\b(sched\w*|target|programad[oa]|previst[oa]|objetivo)\b)"
        rf"((.* )?{_DATE}( base)? (inicio|inic)\w*( .*)?|(.* )?start date)"
        r"|(bas|basic|bsc) start|inicio extrem[oa]|gstrp",
        r"(.* )?(date|fecha) inicio( .*)?|(.* )?start date|(sched\w*|targ\w*) start|schedstart|targstartdate",
        rf"(created?|entered|creado|criado)( on| em)?|(creation|created|entry) date|{_DATE} (entrada|creacion|criacao)"
        r"|erdat",
        r"(.* )?(date|fecha)( .*)?|data (base|fim|conclusao|encerramento|referencia)( .*)?|(actual|act) ?finish",
    ),
    "event": (
        r"events?|eventos?|suceso|(event|evento) (type|kind)|tipo evento",
        r"failed|censored|censor|censoring|censura(do)?|suspended|suspension|suspendido|fallad[oa]|observed|delta",
        rf"{_FAULT}|fail|status|estado|state|estatus|condicion",
        r"(.* )?(type|kind|tipo|clase|class|category|categoria)|pmtype|auart|qmart|cl (orden|aviso)|tp (ordem|nota)"
        r"|action|accion|actividad"
        rf"|(tipo|clase)( (ot|os|orden|ordem|trabajo|trabalho|servico|{_UPKEEP}|intervencion|registro|detencion"
        r"|parada|aviso|nota|tarea|tarefa|actividad|atividade|intervencao))+",
    ),
    "mode": (
        rf"(failure )?mode|modo( {_FAULT})?",
        rf"tipo {_FAULT}|failure type",
        rf"(failure )?cause|(causa|motivo)( {_FAULT})|causa|reason for removal|removal reason|motivo retiro",
        r"component|componente|subsystem|subsistema",
        r"problem ?code",
        r"failure ?code",
        r"damage( code)?|sintoma( averia)?",
    ),
    "cost": (
        rf"total {_COST}|{_COST} total|(tot|total|sum) {_ACTUAL} {_COST}|{_ACTUAL} total {_COST}|acttotalcost"
        rf"|{_COST} (tot|total|totales|totais) {_ACTUAL}|(total|suma?) {_COST} {_ACTUAL}",
        rf"{_COST}|amount",
        rf"{_NOT_A_JOBS_COST}{_NOT_PLANNED}(.* )?{_COST}( .*)?|act(lab|mat|serv|tool)cost",
        rf"{_NOT_A_JOBS_COST}(.* )?{_COST}( .*)?",
    ),
    "count": (
        r"count|(number|n|no|num|numero|cantidad) (failures|fallas|fallos)",
        r"n|qty|quantity|cantidad|frequency|freq|frecuencia|(number|n|numero) (units|unidades)|units|unidades",
    ),
    "clock": (),
    "reason": (),
    "downtime": (),
    "order": (
        rf"({_NUMBER} )?{_ORDER}( {_NUMBER})?|wonum|aufnr|(job|job card|repair order|ro|ticket) (no|nr|num|number)",
        rf"({_NUMBER} )?(notification|notifictn|aviso|nota)( {_NUMBER})?|qmnum",
    ),
    "status": (),
}

_MAINTENANCE = rf"({_UPKEEP} )?"
_WORDS = {
    FAILURE: r"f|fail(ed|ures?|s)?|fault|fall[ao]s?|fallad[oa]|averias?|averiad[oa]|breakdown|broken?|rotura|cm|mc"
    r"|em|roto|rota|dead|died|falhas?|falhou|avaria|quebra|emergencial|corretiv[oa]|manutencao corretiva"
    r"|repair(ed)?|reparacion|action|emergency|emergencia|unplanned|unscheduled|no (programad|planificad)[oa]"
    r"|panas?|panne|imprevist[oa]|desperfecto|nao (programad|planejad)[oa]"
    rf"|{ACCIDENT}|damage"
    rf"|{_MAINTENANCE}correctiv[oae]( maintenance)?",
    END: r"s|c|end(ed)?|fin|final|cierre|corte"
    r"|(end|fin|cierre)( (of|de|del|la))* (observation|observacion|study|estudio|periodo|registro|test)"
    r"|(right )?censored|censor|censura(d[oa])?|suspen(ded|sion|did[oa])|retired|retirad[oa]|retiro|baja|sold"
    r"|vendid[oa]|running|working|survived|alive|(en|in) (servicio|service|operacion)|operando|operativ[oa]"
    r"|funcionando|ok|still (running|working)|em operacao",
    OVERHAUL: r"oh|overhaul(ed)?|over haul|rebuil[dt]|reacondicionamiento|reconstruccion|repotenciacion"
    rf"|({_UPKEEP}|reparacion|revision) (mayor|general)|gran (revision|reparacion)|major overhaul",
    START: r"start(ed)?|begin|entry|entrada|ingreso|inicio( de)?( observacion)?|new|nuevo|alta|install(ed|ation)?"
    r"|instalacion|instalad[oa]|commission(ed|ing)|purchased?|compra|puesta en (servicio|marcha)",
    OTHER: rf"other|otro|{_MAINTENANCE}(preventiv|predictiv|preditiv)[oae]( maintenance)?|preventative|inspection"
    r"|routine|rutinari[oa]|(programad|planificad|planejad)[oa]"
    r"|inspeccion|inspecao|lubrificacao|pdm|lubrication|lubricacion|engrase|service|servicio|planned|scheduled|reading|lectura",
    YES: words.YES.pattern,
    NO: rf"{words.NO.pattern}|no (failure|falla|fallo)|sin (falla|fallo)|sem falha",
    PM: r"pm|mp",
}


_PLANNED = r"planned|scheduled|(programad|planificad|planejad)[oa]"
_ROUTINE = r"(preventiv|predictiv|preditiv)[oae]s?|preventative"
_FAILED = r"failures?|fault|breakdown|fall[ao]s?|averias?|falhas?|avaria|quebra|pana"
_TELLING = (
    {FAILURE: r"correc?tiv[oae]s?", OTHER: _ROUTINE, OVERHAUL: r"overhaul"},
    {
        FAILURE: rf"{_FAILED}|emergenc(y|ia|ial)",
        OTHER: r"inspections?|inspeccion|inspecao|lubri(cation|cacion|ficacao)",
    },
    {FAILURE: r"unplanned|unscheduled|imprevist[oa]", OTHER: rf"{_PLANNED}|routine|rutinari[oa]"},
)
"""Words that keep their meaning beside others, the strongest first: a "correctivo programado" mends a failure."""
_NEGATION = re.compile(r"no|not|non|sin|nao|sem|without")
_MOST_WORDS = 5  # of a kind of job. More make a description
_FLAGS = {
    (OTHER, FAILURE): rf"{_ROUTINE}|{_PLANNED}|routine|rutina|rotina|rutinari[oa]|recurring|recurrente|pm|mp",
    (FAILURE, OTHER): r"correc?tiv[oae]|unplanned|unscheduled|imprevist[oa]|breakdown|msaus",
    (END, FAILURE): r"cens\w+|suspen\w+|survived|survivor",
    (OVERHAUL, FAILURE): r"overhaul(ed)?",
}
"""What yes and no mean under a header with such a word."""
_BESIDE_A_FLAG = re.compile(
    rf"is|was|es|e|fue|foi|flag|ind|indicator|indicador|y|n|s|yes|no|si|sim|nao|not|non|right|{_UPKEEP}|maintenance"
    r"|work|job|order|task|trabajo|tarea|tarefa|orden|ordem|ot|os|stop|parada|detencion"
)


def in_place_of_a_mode(word: str) -> int:
    """What a word means among failure modes. "Lubrication" is one of those there, and "preventive" is not."""
    code = meaning(word, qualified=False)
    if code == OTHER and not re.search(rf"{_ROUTINE}|{_PLANNED}", fold(word)):
        return FAILURE
    return code if code < YES else END if code == NO and len(word) > 3 else FAILURE


def meaning(word: str, *, qualified: bool = True) -> int:
    """What an event word says. With `qualified`, a known word counts with others beside it."""
    if re.match(r"\s*[-−]\d", word):
        return UNKNOWN
    folded = fold(word)
    exact = next((code for code, pattern in _WORDS.items() if re.fullmatch(pattern, folded)), UNKNOWN)
    parts = folded.split()
    if exact != UNKNOWN or not qualified or len(parts) > _MOST_WORDS:
        return exact
    for strength in _TELLING:
        found = set()
        for before, part in zip(["", *parts], parts, strict=False):
            for code in (code for code, pattern in strength.items() if re.fullmatch(pattern, part)):
                is_denied = _NEGATION.fullmatch(before)
                found.add(code if not is_denied else FAILURE if re.fullmatch(_PLANNED, part) else UNKNOWN)
        if found:
            return found.pop() if len(found) == 1 else UNKNOWN
    return UNKNOWN


def flag_meanings(header: str) -> tuple[int, int] | None:
    """What yes and no mean under a header, if it says."""
    name = key(header)
    parts = [part for part in name.split() if not _BESIDE_A_FLAG.fullmatch(part)]
    for (yes, no), pattern in _FLAGS.items():
        if len(parts) == 1 and re.fullmatch(pattern, parts[0]):
            return (no, yes) if re.search(rf"\b(no|not|non|nao) {parts[0]}", name) else (yes, no)
    return None

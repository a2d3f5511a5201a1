"""Why a closed form is not exact, and what the nearest one does. They do not name the key."""

from fleetlife.core.notices import phrase

_WORDINGS = {
    "downtime": (
        "Jobs take time. The nearest closed form charges each job's expected downtime, with no queue for a crew and "
        "no shortfall where there is standby, and lets the unit's clock run on.",
        "Los trabajos llevan tiempo. La forma cerrada más próxima carga la parada esperada de cada trabajo, sin "
        "esperar cuadrilla y sin déficit si hay reserva, y deja correr el reloj de la unidad.",
    ),
    "spares": (
        "Stock levels are random. The nearest closed form buys one part for each job and keeps the shelf full, so "
        "that nothing waits.",
        "Las existencias son aleatorias. La forma cerrada más próxima compra un repuesto por trabajo y mantiene "
        "lleno el almacén, de modo que nada espera.",
    ),
    "repair": (
        "Repairs are better than minimal, so failures are not a Poisson process. The nearest closed form keeps "
        "their expected number, from the renewal equation, and overstates their spread.",
        "Las reparaciones son mejores que la mínima, así que los fallos no son un proceso de Poisson. La forma "
        "cerrada más próxima conserva su número esperado, con la ecuación de renovación, y exagera su dispersión.",
    ),
    "moved_changes": (
        "Failures move the dates of change-outs. The nearest closed form keeps the dates of a unit that never fails.",
        "Los fallos mueven las fechas de los cambios de piezas. La forma cerrada más próxima mantiene las de una "
        "unidad que nunca falla.",
    ),
    "random_drift": (
        "Ladders climb at random times. The nearest closed form climbs them on schedule.",
        "Los escalones se suben en momentos aleatorios. La forma cerrada más próxima los sube a plazo fijo.",
    ),
    "uncertainty": (
        "This input is uncertain. The nearest closed form uses the value that the scenario states for it.",
        "Este dato es incierto. La forma cerrada más próxima usa el valor que le da el escenario.",
    ),
    "failure_trigger": (
        "Replacement depends on failures or their costs. The nearest closed form treats it as a fatal failure mode "
        "of the same hazard.",
        "El reemplazo depende de los fallos o de su coste. La forma cerrada más próxima lo trata como un modo de "
        "fallo fatal con la misma tasa.",
    ),
    "repair_warranty": (
        "A warranty after each repair makes a failure's cost depend on the one before. The nearest closed form "
        "leaves out the share of failures expected to be covered.",
        "Con garantía tras cada reparación, el coste de un fallo depende del anterior. La forma cerrada más próxima "
        "descuenta la parte de los fallos que se espera que quede cubierta.",
    ),
    "fatal_calendar": (
        "Lives end at random and this follows the calendar, so one life is not like the next. The nearest closed "
        "form gives every life the course of one that starts at time 0.",
        "Las vidas acaban al azar y esto sigue el calendario, así que una vida no es igual a la siguiente. La forma "
        "cerrada más próxima da a todas el curso de la que empieza en el instante 0.",
    ),
    "fatal_fleet": (
        "Lives end at random in a fleet of many different ages. The nearest closed form groups units of like age.",
        "Las vidas acaban al azar en una flota con muchas edades distintas. La forma cerrada más próxima agrupa las "
        "unidades de edad parecida.",
    ),
    "many_uses": (
        "The units have very many different use factors. Those within 1% of each other are priced at their mean.",
        "Las unidades tienen muchísimos factores de uso. Los que difieren menos del 1 % se valoran a su media.",
    ),
    "fatal_succession": (
        "Lives end at random, and a schedule, a successor or progress makes the next one differ. The nearest closed "
        "form renews such a unit with its like at today's prices, off any schedule, and lets no failure end the life "
        "of a successor.",
        "Las vidas acaban al azar, y un calendario, un sucesor o el progreso hacen distinta la siguiente. La forma "
        "cerrada más próxima renueva esa unidad por otra igual a precios de hoy, sin calendario, y no deja que un "
        "fallo acabe con la vida de un sucesor.",
    ),
    "short_lives": (
        "Lives are too short or too regular for the renewal equations to resolve over this horizon. The nearest "
        "closed form solves them on a coarser grid.",
        "Las vidas son demasiado cortas o regulares para resolver las ecuaciones de renovación en este horizonte. "
        "La forma cerrada más próxima las resuelve en una malla más gruesa.",
    ),
    "later_lives": (
        "Later lives cost more or less than the first, since they meet other months of the calendar or since the real "
        "rate is negative. The nearest closed form lets the first stand for all.",
        "Las vidas posteriores no cuestan lo mismo que la primera, porque caen en otros meses del calendario o porque "
        "la tasa real es negativa. La forma cerrada más próxima toma la primera por todas.",
    ),
    "python_policy": (
        "The policy is written in Python. The closed form follows its scenario rules alone.",
        "La política está escrita en Python. La forma cerrada solo sigue sus reglas del escenario.",
    ),
    "untaught": (
        "The closed form does not model this key. The nearest closed form leaves it out.",
        "La forma cerrada no modela esta clave. La forma cerrada más próxima la omite.",
    ),
}
REASONS = {code: phrase(f"inexact_{code}", *wordings) for code, wordings in _WORDINGS.items()}

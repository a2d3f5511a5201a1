"""Sales of used machines, and the resale values fitted to them."""

from fleetlife.core.notices import error, phrase, warning

# Reading

PRICES = phrase("column_of_sale_prices", "sale prices", "precios de venta")
AGES = phrase("column_of_ages_at_sale", "ages or years of manufacture", "edades o años de fabricación")
DATES = phrase("column_of_sale_dates", "sale dates", "fechas de venta")
NO_PRICE = phrase("sale_without_price", "it has no price above zero", "no tiene un precio mayor que cero")
NO_NEW_PRICE = phrase("sale_without_new_price", "it has no price when new", "no tiene precio de nuevo")
NO_AGE = phrase("sale_without_age", "its age cannot be told", "no se puede saber su edad")
NO_DATE = phrase("sale_without_date", "it has no sale date that is possible", "no tiene una fecha de venta posible")
NO_CLASS = phrase("sale_without_class", "it has no class", "no tiene clase")
IMPOSSIBLE_YEAR = phrase(
    "sale_impossible_year", '"{text}" is not a possible year made', "«{text}» no es un año de fabricación posible"
)
SOLD_BEFORE_MADE = phrase("sale_before_made", "it was sold before it was made", "se vendió antes de fabricarse")
IMPOSSIBLE_AGE = phrase(
    "sale_impossible_age", "its age is not from 0 to {most} years", "su edad no está entre 0 y {most} años"
)
STRAY_PRICE = phrase(
    "sale_stray_price",
    "its price is over {times} times above or below the others of its age",
    "su precio es más de {times} veces mayor o menor que los demás de su edad",
)
IMPOSSIBLE_HOURS = warning(
    "sale_impossible_hours",
    "the hours of {rows} are unreadable or impossible at that age. Those sales count by their age alone.",
    "las horas de {rows} son ilegibles o imposibles a esa edad. Esas ventas cuentan solo por su edad.",
)
SEVERAL_CURRENCIES = error(
    "sales_in_several_currencies",
    "the sales are in several currencies: {currencies}. Convert them, or choose one with {option}.",
    "las ventas están en varias monedas: {currencies}. Conviértalas, o elija una con {option}.",
)
NO_INFLATION = warning(
    "sales_without_inflation",
    "the sales run from {first} to {last}, and their prices are taken as written. Give --inflation to bring them to "
    "today's money.",
    "las ventas van del {first} al {last}, y sus precios se toman tal cual. Indique --inflation para llevarlos a "
    "dinero de hoy.",
)
NEW_PRICES_AS_WRITTEN = warning(
    "sales_new_prices_as_written",
    "each price when new is in the money of its day, so inflation hides part of the fall. Give --inflation.",
    "cada precio de nuevo está en dinero de su día, y la inflación oculta parte de la caída. Indique --inflation.",
)
NEW_PRICES_RAISED = warning(
    "sales_new_prices_raised",
    '"{header}" is taken as what each machine cost when it was built, and is raised for inflation. If it is the price '
    "of a new one today, that makes resale too low: give {option}.",
    "«{header}» se toma como lo que costó cada máquina al fabricarse, y se sube con la inflación. Si es el precio de "
    "una nueva hoy, la reventa sale demasiado baja: indique {option}.",
)
NOT_FOR_SALES = error(
    "option_not_for_sales",
    "does not apply to --kind sales, which fits prices alone. Leave it out.",
    "no se aplica a --kind sales, que solo ajusta precios. Quítela.",
)

# Fitting

TOO_FEW = error(
    "too_few_sales",
    "{count} {count:sale|sales} can be used. A fall with age needs at least {least}, with ages a year or more apart "
    "within a class. Add sales, or state `resale` in the scenario.",
    "{count:sirve|sirven} {count} {count:venta|ventas}. Una caída con la edad requiere al menos {least}, con edades "
    "separadas un año o más dentro de una clase. Añada ventas, o indique `resale` en el escenario.",
)
NO_CLEAR_FALL = warning(
    "sales_no_clear_fall",
    "the sales do not show clearly that prices fall with age. If they mix kinds of machine, give {option}.",
    "las ventas no muestran con claridad que el precio baje con la edad. Si mezclan tipos de máquina, indique "
    "{option}.",
)

# A class's curve

NO_CURVE = warning(
    "resale_not_from_sales",
    'The sales give "{asset}" no resale values, since their prices do not fall with age.',
    "Las ventas no dan valores de reventa para «{asset}», pues sus precios no bajan con la edad.",
)
RATE_ALONE = warning(
    "resale_rate_alone",
    '"{asset}" takes only the fall with age, {decline:.1%} a year on average, from the sales, since {reason}. That '
    "leaves out the steeper loss of a new unit, so its life may come out too short.",
    "«{asset}» toma de las ventas solo la caída con la edad, del {decline:.1%} anual de media, pues {reason}. Eso "
    "omite la mayor pérdida de una unidad nueva, y su vida puede salir demasiado corta.",
)
OTHER_CLASSES = phrase(
    "sales_of_other_classes",
    "no sale names its class, and their prices suit no class of the fleet",
    "ninguna venta nombra su clase, y sus precios no encajan con ninguna clase de la flota",
)
OTHER_MACHINES = phrase(
    "sales_of_other_machines",
    "they seem to be of other machines, or the price is wrong: they fetch {value:,.0f} at {age:.0f} years, against "
    "{price:,.0f} new",
    "parecen ser de otras máquinas, o el precio está mal: rinden {value:,.0f} a los {age:.0f} años, frente a "
    "{price:,.0f} de nuevo",
)
SHARE_BORROWED = warning(
    "resale_share_borrowed",
    "No sale names this class, so it is assumed to keep the same share of its price as {sold} keep of {basis}. Add "
    "sales that name it, or state `resale` in the scenario.",
    "Ninguna venta nombra esta clase, así que se supone que conserva la misma parte de su precio que {sold} conservan "
    "de {basis}. Añada ventas que la nombren, o indique `resale` en el escenario.",
)
OF_CLASS = phrase("sold_of_class", 'the machines sold as "{name}"', "las máquinas vendidas como «{name}»")
OF_NO_CLASS = phrase("sold_of_no_class", "the machines sold", "las máquinas vendidas")
OWN_NEW_PRICES = phrase("sold_own_new_prices", "their price when new", "su precio de nuevas")
TAKEN_NEW_PRICE = phrase(
    "sold_taken_new_price",
    "{price:,.0f}, the fleet's price for such a machine new",
    "{price:,.0f}, el precio en la flota de una máquina así nueva",
)
UNLIKE_MACHINES = warning(
    "resale_unlike_machines",
    'The sales behind the resale of "{asset}" differ by a factor of {times:.1f} at like ages, so they may mix unlike '
    "machines. Choose its own with --sales-where, or name their classes with --sales-column class=HEADER.",
    "Las ventas que dan la reventa de «{asset}» difieren en un factor de {times:.1f} a igual edad, así que quizá "
    "mezclen máquinas distintas. Elija las suyas con --sales-where, o indique sus clases con --sales-column "
    "class=ENCABEZADO.",
)
BORROWED_RATE = warning(
    "resale_rate_borrowed",
    '"{asset}" has only {count} {count:sale|sales}, or too narrow a range of ages, so its value falls at the rate of '
    "all classes.",
    "«{asset}» tiene solo {count} {count:venta|ventas}, o edades muy parecidas, así que su valor baja al ritmo de "
    "todas las clases.",
)
USE_BEYOND_SALES = warning(
    "resale_use_beyond_sales",
    '"{asset}" runs {hours:,.0f} hours a year, and most machines sold ran {low:,.0f} to {high:,.0f}. What its hours '
    "do to its value is an extrapolation.",
    "«{asset}» trabaja {hours:,.0f} horas al año, y la mayoría de las máquinas vendidas, de {low:,.0f} a {high:,.0f}. "
    "El efecto de sus horas en su valor es una extrapolación.",
)
SALES_ARE_NO_LOG = error(
    "sales_are_no_log",
    "looks like sales of used machines, and tells of no failure. Give --kind sales, or give it as --sales after a "
    "log of work orders. If its rows are failures, give --kind events or --kind lifetimes.",
    "parece una tabla de ventas de máquinas usadas, y no habla de ningún fallo. Indique --kind sales, o dela con "
    "--sales tras un registro de órdenes de trabajo. Si sus filas son fallos, indique --kind events o --kind "
    "lifetimes.",
)

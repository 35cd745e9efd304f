"""Who may open each route: one module per area.

`RULES` maps a route's name to the roles that may open it, or to "anyone". `arguments(world)` builds the objects and
gives the URL arguments of the routes that take any. `world` has `people`, `cpa`, `period` and `run_jobs`.
A route with arguments must be a 404 to another organisation's operator or verifier; `BODIES` holds what a POST
must carry to get that far.
"""

TEAM = "staff manager"
EVERYONE = "staff manager operator verifier"

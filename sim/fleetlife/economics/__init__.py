"""What it costs to keep or replace a unit. Every command asks here, through `fleet.FleetEconomics`."""

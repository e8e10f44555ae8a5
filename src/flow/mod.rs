//! What surrounds a core: its kit, simulators, synthesis and exploration.

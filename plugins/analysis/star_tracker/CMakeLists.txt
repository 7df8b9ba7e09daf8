folia_add_plugin(star_tracker star_tracker.cpp)

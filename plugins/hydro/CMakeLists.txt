folia_add_subdirectories()

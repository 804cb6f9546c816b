/* The applications that a chip can have. */
#ifndef CHIP_APPS_APPLICATIONS_H
#define CHIP_APPS_APPLICATIONS_H

struct chip;

/* Installs those that the chip's features call for. */
void chip_install_applications(struct chip *chip);

/* Lists the installed ones in EF.DIR (Doc 9303-10, 3.11.2). */
void chip_write_directory(struct chip *chip);

#endif

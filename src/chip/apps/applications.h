/* The applications that a chip can have. */
#ifndef CHIP_APPS_APPLICATIONS_H
#define CHIP_APPS_APPLICATIONS_H

struct chip;

/* Installs those that the chip's features call for. */
void chip_install_applications(struct chip *chip);

#endif

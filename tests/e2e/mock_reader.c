/*
 * A driver for pcscd that gives the virtual reader the limits of a real one. It is linked against
 * vpcd's driver, which supplies every other function. The environment of pcscd holds the limits.
 */
#include <dlfcn.h>
#include <ifdhandler.h>
#include <reader.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* 0 for none. */
static uint32_t limit(const char *name)
{
	const char *text = getenv(name);

	return text ? (uint32_t)strtoul(text, NULL, 10) : 0;
}

static void find_original(const char *name, void *function)
{
	void *found = dlsym(RTLD_NEXT, name);

	memcpy(function, (const void *)&found, sizeof(found));
}

RESPONSECODE IFDHGetCapabilities(DWORD Lun, DWORD Tag, PDWORD Length, PUCHAR Value)
{
	RESPONSECODE (*original)(DWORD, DWORD, PDWORD, PUCHAR) = NULL;
	uint32_t declared = limit("MOCK_DECLARED");

	if (Tag == SCARD_ATTR_MAXINPUT && declared > 0) {
		*Length = sizeof(declared);
		memcpy(Value, &declared, sizeof(declared));
		return IFD_SUCCESS;
	}
	find_original(__func__, (void *)&original);
	return original(Lun, Tag, Length, Value);
}

RESPONSECODE IFDHTransmitToICC(DWORD Lun, SCARD_IO_HEADER SendPci, PUCHAR TxBuffer, DWORD TxLength,
			       PUCHAR RxBuffer, PDWORD RxLength, PSCARD_IO_HEADER RecvPci)
{
	RESPONSECODE(*original)
	(DWORD, SCARD_IO_HEADER, PUCHAR, DWORD, PUCHAR, PDWORD, PSCARD_IO_HEADER) = NULL;
	RESPONSECODE code = IFD_COMMUNICATION_ERROR;

	find_original(__func__, (void *)&original);
	if (limit("MOCK_COMMAND") == 0 || TxLength <= limit("MOCK_COMMAND"))
		code = original(Lun, SendPci, TxBuffer, TxLength, RxBuffer, RxLength, RecvPci);
	if (limit("MOCK_ANSWER") > 0 && *RxLength > limit("MOCK_ANSWER"))
		code = IFD_COMMUNICATION_ERROR;
	if (code != IFD_SUCCESS)
		*RxLength = 0;
	return code;
}

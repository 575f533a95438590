package templates

// exportFields are the settings that say how a system writes its exports.
func exportFields() []Field {
	const fromFile = "from the file"
	return []Field{{
		Name: "Files", Aliases: names("File names, File patterns"), Kind: Text, Default: "each file alone", Scope: PerWorkbook,
		Help: "In the standing workbook of a drop folder: the names of the exports that belong together, as in stock*.csv; sales*.csv. One of each makes a job.",
	}, {
		Name: "Encoding", Aliases: names("Character set, Code page, Text encoding, File encoding"), Kind: OneOf, Default: fromFile, Scope: PerWorkbook,
		Choices: []Choice{
			{"UTF-8", names("Unicode, UTF-16, 65001")},
			{"Windows-1252", names("Western, Western European, 1252, CP1252, Latin-1, ISO-8859-1")},
			{"Windows-1250", names("Central European, 1250, CP1250")},
			{"Windows-1251", names("Cyrillic, Russian, 1251, CP1251")},
			{"Windows-1253", names("Greek, 1253, CP1253")},
			{"Windows-1254", names("Turkish, 1254, CP1254, Latin-5, ISO-8859-9")},
			{"Windows-1255", names("Hebrew, 1255, CP1255")},
			{"Windows-1256", names("Arabic, 1256, CP1256")},
			{"Windows-1257", names("Baltic, 1257, CP1257")},
			{"Windows-874", names("Thai, 874, CP874, TIS-620")},
			{"ISO-8859-2", names("Latin-2")},
			{"KOI8-R", names("KOI8")},
			{"CP850", names("850, IBM850")},
			{"CP866", names("866, IBM866")},
			{"GBK", names("Chinese, Simplified Chinese, GB2312, GB18030, 936, CP936")},
			{"Big5", names("Traditional Chinese, 950, CP950")},
			{"Shift-JIS", names("Japanese, SJIS, 932, CP932, Windows-31J")},
			{"EUC-JP", nil},
			{"EUC-KR", names("Korean, 949, CP949")},
		},
		Help: "How the letters of a CSV export are encoded. A file in Unicode is read as such, whatever this says.",
	}, {
		Name: "Decimal mark", Aliases: names("Decimal separator, Decimal symbol"), Kind: OneOf, Default: fromFile, Scope: PerWorkbook,
		Choices: []Choice{{"point", names("dot, full stop, period, decimal point")}, {"comma", names("decimal comma")}},
		Help:    "For numbers that an export writes as text. With comma, 1.062 is a thousand and sixty-two. A column that proves the other mark keeps it.",
	}, {
		Name: "Date order", Aliases: names("Order of dates"), Kind: OneOf, Default: fromFile, Scope: PerWorkbook,
		Choices: []Choice{
			{"day first", names("DMY, day month year, dd mm yyyy, dd mm yy, day")},
			{"month first", names("MDY, month day year, mm dd yyyy, mm dd yy, month")},
			{"year first", names("YMD, year month day, yyyy mm dd, yy mm dd, year")},
		},
		Help: "For dates that an export writes as text, such as 03/04/27. A column that proves another order keeps it.",
	}, {
		Name: "Order files", Aliases: names("Write order files, Purchase order files"), Kind: OneOf, Choices: yesOrNo, Default: "no", Scope: PerWorkbook,
		Help: "In a drop folder: whether to write a purchase order for each supplier, and a CSV file of all lines, to the folder orders.",
	}}
}

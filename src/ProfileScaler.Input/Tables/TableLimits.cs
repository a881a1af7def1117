namespace ProfileScaler.Input.Tables;

/// <summary>Sizes well above real use, so that a wrong file is refused before it exhausts memory.</summary>
internal static class TableLimits
{
    public const int Kilobyte = 1 << 10;
    public const int HeaderBytes = 256 * Kilobyte;
    public const int Megabyte = 1 << 20;
    public const int FileBytes = 512 * Megabyte;
    public const int UnpackedWorkbookBytes = 1024 * Megabyte;
    public const int Rows = 10_000_000;
    public const int Cells = 100_000_000;

    /// <summary>The most columns that an Excel sheet can have.</summary>
    public const int Columns = 16_384;

    /// <summary>The most characters that an Excel cell can hold.</summary>
    public const int CellLength = 32_767;

    /// <summary>How many lines at the top of a file or sheet are tried as the header.</summary>
    public const int HeaderSearchLines = 1_000;

    public static string TooManyColumns =>
        $"the table has more than the limit of {Messages.Grouped(Columns)} columns. Remove those that are not needed.";
}

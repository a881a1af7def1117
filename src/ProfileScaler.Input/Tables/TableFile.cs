using ProfileScaler.Input.Files;

namespace ProfileScaler.Input.Tables;

/// <summary>Loads a table's file, and picks its reader by content, since extensions often lie.</summary>
internal static class TableFile
{
    private const int BlockBytes = 1 << 16;

    /// <summary>The first bytes of a ZIP archive, which an .xlsx workbook is.</summary>
    private static ReadOnlySpan<byte> ZipSignature => [0x50, 0x4B, 0x03, 0x04];

    /// <summary>The first bytes of an old .xls workbook, and of any workbook that has a password.</summary>
    private static ReadOnlySpan<byte> CompoundFileSignature => [0xD0, 0xCF, 0x11, 0xE0];

    public static bool IsWorkbook(ReadOnlySpan<byte> content) =>
        content.StartsWith(ZipSignature) || content.StartsWith(CompoundFileSignature);

    /// <summary>The table under the first row that has all the required columns. It fails if none has.</summary>
    public static Grid Read(string path, IReadOnlyList<string> requiredColumns, List<string> warnings)
    {
        var search = new HeaderSearch(path, requiredColumns);
        var bytes = Load(path);
        var grid = Find(path, bytes, search, warnings);
        if (grid is not null)
        {
            return grid;
        }

        var kind = IsWorkbook(bytes) ? null : FileKind.OfText(TextEncoding.ToUtf8(path, bytes, warnings: []));
        if (kind is null)
        {
            throw search.Failure();
        }

        throw new BadInputException(
            $"{path} is {kind}, which cannot be read here. "
                + $"A table must be CSV or .xlsx, with the columns {Wording.List(requiredColumns)}."
        );
    }

    /// <summary>The table under the first row that the search accepts, or null if it accepts none.</summary>
    public static Grid? Find(string path, HeaderSearch search, List<string> warnings) =>
        Find(path, Load(path), search, warnings);

    private static Grid? Find(string path, ArraySegment<byte> bytes, HeaderSearch search, List<string> warnings)
    {
        if (bytes.AsSpan().StartsWith(CompoundFileSignature))
        {
            throw new BadInputException(
                $"{path} is an old .xls workbook, or has a password. Save it as .xlsx without a password, or as CSV."
            );
        }

        if (bytes.AsSpan().StartsWith(ZipSignature))
        {
            return Workbook.Read(path, bytes, search, warnings);
        }

        var text = TextEncoding.ToUtf8(path, bytes, warnings);
        return DelimitedText.Read(path, text, search, warnings);
    }

    private static ArraySegment<byte> Load(string path)
    {
        if (Directory.Exists(path))
        {
            throw new BadInputException($"{path} is a folder. Give the path of a CSV or .xlsx file.");
        }

        try
        {
            // Excel holds a file open for writing while it shows it, so other writers must be allowed.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return ReadWithinLimit(path, file);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new BadInputException($"The file '{path}' does not exist. Check the path.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                $"{path} cannot be read: {error.Message} Check its permissions, and close any program that locks it.",
                error
            );
        }
    }

    private static ArraySegment<byte> ReadWithinLimit(string path, FileStream file)
    {
        // A pipe has no length, so the limit is checked while reading as well.
        var knownLength = file.CanSeek ? file.Length : 0;
        RequireWithinLimit(path, knownLength);
        using var content = new MemoryStream((int)knownLength);
        var block = new byte[BlockBytes];
        var lengthRead = file.Read(block);
        while (lengthRead > 0)
        {
            RequireWithinLimit(path, content.Length + lengthRead);
            content.Write(block, 0, lengthRead);
            lengthRead = file.Read(block);
        }

        return new ArraySegment<byte>(content.GetBuffer(), 0, (int)content.Length);
    }

    private static void RequireWithinLimit(string path, long length)
    {
        if (length > TableLimits.FileBytes)
        {
            throw new BadInputException(
                $"{path} is larger than the limit of {TableLimits.FileBytes / TableLimits.Megabyte} MB for a table. "
                    + "Check the path, or remove the columns that are not needed."
            );
        }
    }
}

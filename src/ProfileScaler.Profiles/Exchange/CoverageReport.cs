using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>Reads an lcov, Cobertura or OpenCover file as a table with a segment of length 1 for each line.</summary>
internal static partial class CoverageReport
{
    private const int LargestBytes = 256 * TableLimits.Megabyte;
    private const int SniffedBytes = 16_384;
    private const int DeepestXml = 64;

    /// <summary>Null if the file is of another kind.</summary>
    public static SegmentTable? ReadIfOne(string path, ReadOptions options)
    {
        // The ASCII bytes alone read alike in every encoding, with or without a byte-order mark.
        var start = Encoding
            .ASCII.GetString([.. InputFile.ReadStart(path, SniffedBytes).Where(code => code is > 0 and < 0x80)])
            .TrimStart();
        var isXml = start.StartsWith('<') && XmlRoot().IsMatch(start);
        if (!isXml && !LcovStart().IsMatch(start))
        {
            return null;
        }

        try
        {
            var text = ReadText(path, options.Warn);
            return ToTable(path, [.. isXml ? ReadXml(text.TrimStart()) : LcovReader.Read(text)], options.Demands);
        }
        catch (Exception cause) when (cause is InvalidDataException or XmlException or OverflowException)
        {
            var reason =
                cause is OverflowException ? "a line's hits add up to 2^63 or more" : cause.Message.TrimEnd('.');
            throw new BadInputException($"Cannot read the coverage report {path}: {reason}. Write it again.", cause);
        }
    }

    private static string ReadText(string path, Action<string>? warn)
    {
        if (new FileInfo(path).Length > LargestBytes)
        {
            throw new BadInputException(
                $"{path} is larger than the limit of {LargestBytes / TableLimits.Megabyte} MB for a coverage report. Split it, and merge the parts."
            );
        }

        List<string> warnings = [];
        var text = Encoding.UTF8.GetString(TextEncoding.ToUtf8(path, InputFile.ReadAllBytes(path), warnings));
        warnings.ForEach(warning => warn?.Invoke(warning));
        return text;
    }

    private static IEnumerable<LineHits> ReadXml(string text)
    {
        XmlReader Open() =>
            XmlReader.Create(
                new StringReader(text),
                new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null }
            );

        // Building a tree takes time in the square of its depth.
        using var scan = Open();
        while (scan.Read())
        {
            if (scan.Depth > DeepestXml)
            {
                throw new InvalidDataException($"its elements are nested more than {DeepestXml} deep");
            }
        }

        using var reader = Open();
        var root = XElement.Load(reader);
        return root.Name == "CoverageSession" ? OpenCoverReader.Read(root) : CoberturaReader.Read(root);
    }

    private static SegmentTable ToTable(string path, List<LineHits> entries, long? demands)
    {
        if (entries.Count == 0)
        {
            throw new BadInputException(
                $"{path} has no lines of code. Check that the program was built for coverage, and that no filter left everything out."
            );
        }

        // Checked before records are added, since two flags would add up to 2.
        if (entries.TrueForAll(entry => entry.Hits <= 1))
        {
            throw new BadInputException(
                $"{path} has only 0 or 1 for every line. Such flags say whether a line ran, but rates need how often. "
                    + "Record with a tool that counts, such as gcov, or coverlet without SingleHit."
            );
        }

        var lines = entries.GroupBy(entry => (File: entry.File.Replace('\\', '/'), entry.Line)).ToList();
        var names = SourceNames.ShortestEndings(lines.Select(line => line.Key.File).ToHashSet());
        var rows = lines
            .OrderBy(line => line.Key.File, StringComparer.Ordinal)
            .ThenBy(line => line.Key.Line)
            .Select(line => ToRow(names[line.Key.File], [.. line], demands));
        return new SegmentTable(path, [.. rows], demands);
    }

    private static SegmentRow ToRow(string shortFile, List<LineHits> entries, long? demands)
    {
        var (line, count) = (entries[0].Line, entries.Sum(entry => entry.Hits));
        var method = entries.Select(entry => entry.Method).Where(name => name.Length > 0).Min(StringComparer.Ordinal);
        var id = FormattableString.Invariant($"{shortFile}:{line}{(method is null ? "" : ":")}{method}");
        return new SegmentRow(
            new SegmentInfo(id, 1)
            {
                File = entries[0].File,
                Line = line,
                Lines = [line],
                Method = method,
            },
            count,
            count / (double?)demands
        );
    }

    [GeneratedRegex(@"<(coverage|CoverageSession)[\s>/]")]
    private static partial Regex XmlRoot();

    [GeneratedRegex(@"\A(?>(#|TN:)[^\r\n]*\s+)*SF:")]
    private static partial Regex LcovStart();
}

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
    private const byte LastAsciiCode = 0x7F;

    /// <summary>Reads the file if its start shows it to be a coverage report, and otherwise returns null.</summary>
    public static SegmentTable? ReadIfOne(string path, ReadOptions options)
    {
        var start = ReadStartAsAscii(path);
        var isXml = start.StartsWith('<') && XmlRoot().IsMatch(start);
        if (!isXml && !LcovStart().IsMatch(start))
        {
            return null;
        }

        try
        {
            var text = ReadText(path, options.Warn);
            var entries = isXml ? ReadXml(path, text.TrimStart()) : LcovReader.Read(text);
            RequireCounts(path, entries);
            var notes = CoverageNotes.Read(text, isXml, entries);
            return CoverageNotes.AddTo(ToTable(path, entries, options.Demands ?? notes.Demands), notes);
        }
        catch (Exception cause) when (cause is InvalidDataException or XmlException or OverflowException)
        {
            var reason =
                cause is OverflowException ? "a line's hits add up to 2^63 or more" : cause.Message.TrimEnd('.');
            throw new BadInputException($"Cannot read the coverage report {path}: {reason}. Write it again.", cause);
        }
    }

    // The encoding is not known yet. Dropping zero bytes and those beyond ASCII removes any byte-order mark, and leaves
    // ASCII text the same in UTF-8 and UTF-16.
    private static string ReadStartAsAscii(string path)
    {
        var bytes = InputFile.ReadStart(path, SniffedBytes);
        var asciiBytes = Array.FindAll(bytes, code => code is > 0 and <= LastAsciiCode);
        return Encoding.ASCII.GetString(asciiBytes).TrimStart();
    }

    private static string ReadText(string path, Action<string>? warn)
    {
        if (new FileInfo(path).Length > LargestBytes)
        {
            throw new BadInputException(
                $"{path} is larger than the limit of {LargestBytes / TableLimits.Megabyte} MB "
                    + "for a coverage report. Split it, and merge the parts."
            );
        }

        List<string> warnings = [];
        var utf8 = TextEncoding.ToUtf8(path, InputFile.ReadAllBytes(path), warnings);
        foreach (var warning in warnings)
        {
            warn?.Invoke(warning);
        }

        return Encoding.UTF8.GetString(utf8);
    }

    private static List<LineHits> ReadXml(string path, string text)
    {
        RequireShallowXml(text);
        using var reader = OpenXml(text);
        var root = XElement.Load(reader);
        RequireKnownForm(path, root);
        var entries = root.Name == "CoverageSession" ? OpenCoverReader.Read(root) : CoberturaReader.Read(root);
        return [.. entries];
    }

    /// <summary>Other tools' reports have a root of the same name as Cobertura's, with other elements in it.</summary>
    private static void RequireKnownForm(string path, XElement root)
    {
        var isCobertura =
            !root.HasElements || root.Elements("packages").Any() || root.Descendants("class").Any(HasFile);
        if (root.Name == "CoverageSession" || isCobertura)
        {
            return;
        }

        var form = root.Elements().First().Name.LocalName switch
        {
            "file" => "SonarQube's generic form",
            "project" => "Clover's form",
            _ => "an unknown XML form",
        };
        throw new BadInputException(
            $"{path} is a coverage report in {form}, which cannot be read. Write it as lcov, Cobertura or OpenCover."
        );

        static bool HasFile(XElement type) => type.Attribute("filename") is not null;
    }

    // No DTD or entity is read, so a report cannot make the reader open another file or an address.
    private static XmlReader OpenXml(string text)
    {
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null };
        return XmlReader.Create(new StringReader(text), settings);
    }

    // Building a tree takes time in the square of its depth, so the depth is checked first.
    private static void RequireShallowXml(string text)
    {
        using var scan = OpenXml(text);
        while (scan.Read())
        {
            if (scan.Depth > DeepestXml)
            {
                throw new InvalidDataException(
                    $"its elements are nested more than {DeepestXml} deep, which is the limit"
                );
            }
        }
    }

    private static void RequireCounts(string path, List<LineHits> entries)
    {
        if (entries.Count == 0)
        {
            throw new BadInputException(
                $"{path} has no lines of code. "
                    + "Check that the program was built for coverage, and that no filter left everything out."
            );
        }

        // This must come before the entries of a line are added together, since two flags would add up to 2.
        if (entries.TrueForAll(entry => entry.Hits <= 1))
        {
            throw new BadInputException(
                $"{path} has only 0 or 1 for every line. Such flags say whether a line ran, but rates need how often. "
                    + "Record with a tool that counts, such as gcov, or coverlet without SingleHit."
            );
        }
    }

    private static SegmentTable ToTable(string path, List<LineHits> entries, long? demands)
    {
        var writtenPaths = entries.Select(entry => entry.File).Distinct();
        var plainPaths = writtenPaths.ToDictionary(written => written, SourceNames.PlainPath);
        var lines = entries.GroupBy(entry => (File: plainPaths[entry.File], entry.Line)).ToList();
        var files = lines.Select(line => line.Key.File).ToHashSet();
        var shortNames = SourceNames.ShortestEndings(files);
        var ordered = lines.OrderBy(line => line.Key.File, StringComparer.Ordinal).ThenBy(line => line.Key.Line);
        var rows = ordered.Select(line => ToRow(shortNames[line.Key.File], [.. line], demands));
        return new SegmentTable(path, [.. rows], demands);
    }

    /// <summary>Adds up the entries of one line, as a segment whose id is <c>file:line:method</c>.</summary>
    private static SegmentRow ToRow(string shortFile, List<LineHits> entries, long? demands)
    {
        var line = entries[0].Line;
        var count = entries.Sum(entry => entry.Hits);

        // Of several methods on one line, the first by name is taken, so that their order does not matter.
        var knownMethods = entries.Select(entry => entry.Method).Where(name => name.Length > 0);
        var method = knownMethods.Min(StringComparer.Ordinal);
        var place = FormattableString.Invariant($"{shortFile}:{line}");
        var id = method is null ? place : $"{place}:{method}";
        var segment = new SegmentInfo(id, Length: 1)
        {
            File = entries[0].File,
            Line = line,
            Lines = [line],
            Method = method,
        };
        return new SegmentRow(segment, count, Rate: count / (double?)demands);
    }

    /// <summary>Matches the opening tag of a Cobertura or an OpenCover report.</summary>
    [GeneratedRegex(@"<(coverage|CoverageSession)[\s>/]")]
    private static partial Regex XmlRoot();

    /// <summary>Matches any comments and test names (<c>TN:</c>), and then a source file (<c>SF:</c>).</summary>
    [GeneratedRegex(@"\A(?>(#|TN:)[^\r\n]*\s+)*SF:")]
    private static partial Regex LcovStart();
}

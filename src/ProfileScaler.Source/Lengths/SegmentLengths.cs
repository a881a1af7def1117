using ProfileScaler.Input;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Source.Lengths;

/// <summary>Computes the length of each segment, which is L(j) in docs/explanation/theory.md.</summary>
/// <remarks>
/// Each executable line weighs 1, divided equally among the segments that have code on it. So the lengths add up to
/// the number of executable lines, however the compiler splits them. Braces and the compiler's own plumbing weigh
/// nothing. This way of sharing a line is the project's own.
/// </remarks>
internal sealed class SegmentLengths
{
    /// <summary>The code lines of each statement, by the index of its document and then by its span.</summary>
    private readonly Dictionary<SourceSpan, CodeLines>[] codeLinesByDocument;

    private SegmentLengths(AssemblyMap map, MeasureDocument measure)
    {
        var spansByDocument = map.Documents.Select(_ => new HashSet<SourceSpan>()).ToArray();
        foreach (var segment in SegmentsOf(map))
        {
            foreach (var statement in segment.Statements)
            {
                if (statement.Role != StatementRole.Plumbing)
                {
                    spansByDocument[statement.Document].Add(statement.Span);
                }
            }
        }

        codeLinesByDocument = SideBySide.Run(spansByDocument.Length, Environment.ProcessorCount, document =>
            spansByDocument[document].Count == 0 ? [] : measure(document, spansByDocument[document])
        );
    }

    /// <summary>
    /// Finds the code lines of each of the statements in the document with the given index. Several documents are
    /// measured at once.
    /// </summary>
    public delegate Dictionary<SourceSpan, CodeLines> MeasureDocument(
        int document,
        IReadOnlyCollection<SourceSpan> statements
    );

    /// <summary>Adds to each segment's length its share of the lines on which it has code.</summary>
    public static AssemblyMap Assign(AssemblyMap map, MeasureDocument measure)
    {
        var lengths = new SegmentLengths(map, measure);

        // A brace has no length, so it must first be settled which statements are braces.
        var corrected = ChangeSegments(map, lengths.WithCorrectedRoles);
        return lengths.ShareOutLines(corrected);
    }

    private Segment WithCorrectedRoles(Segment segment)
    {
        var statements = segment.Statements;
        for (var index = 0; index < statements.Length; index++)
        {
            var role = CorrectedRole(statements[index]);
            if (role != statements[index].Role)
            {
                statements = statements.SetItem(index, statements[index] with { Role = role });
            }
        }

        return statements == segment.Statements ? segment : segment with { Statements = statements };
    }

    /// <summary>The map's braces were guessed without the source. Where the text is known, it decides.</summary>
    private StatementRole CorrectedRole(Statement statement)
    {
        if (statement.Role == StatementRole.Plumbing)
        {
            return statement.Role;
        }

        var isBraceInText = CodeLinesOf(statement).IsBrace;
        if (isBraceInText == true)
        {
            return StatementRole.Brace;
        }

        if (isBraceInText == false && statement.Role == StatementRole.Brace)
        {
            return StatementRole.Start;
        }

        return statement.Role;
    }

    private AssemblyMap ShareOutLines(AssemblyMap map)
    {
        var segmentsOnLine = new Dictionary<SourceLine, int>();
        foreach (var segment in SegmentsOf(map))
        {
            foreach (var line in LinesOf(segment))
            {
                segmentsOnLine[line] = segmentsOnLine.GetValueOrDefault(line) + 1;
            }
        }

        Segment WithLength(Segment segment)
        {
            var share = 0.0;
            foreach (var line in LinesOf(segment))
            {
                share += 1.0 / segmentsOnLine[line];
            }

            return share == 0 ? segment : segment with { Length = segment.Length + share };
        }

        return ChangeSegments(map, WithLength);
    }

    /// <summary>The lines on which a segment has code, each given once.</summary>
    private List<SourceLine> LinesOf(Segment segment)
    {
        var lines = new List<SourceLine>();
        foreach (var statement in segment.Statements)
        {
            if (!statement.IsCode)
            {
                continue;
            }

            foreach (var line in CodeLinesOf(statement).Lines)
            {
                lines.Add(new SourceLine(statement.Document, line));
            }
        }

        // One statement never lists a line twice.
        return segment.Statements.Length < 2 ? lines : [.. lines.Distinct()];
    }

    private CodeLines CodeLinesOf(Statement statement) => codeLinesByDocument[statement.Document][statement.Span];

    private static IEnumerable<Segment> SegmentsOf(AssemblyMap map) =>
        map.Methods.SelectMany(method => method.Segments);

    private static AssemblyMap ChangeSegments(AssemblyMap map, Func<Segment, Segment> change)
    {
        MethodMap ChangeMethod(MethodMap method) =>
            method with
            {
                Segments = ImmutableArray.CreateRange(method.Segments, change),
            };

        return map with
        {
            Methods = [.. Batches.ForEachMethod(map.Methods, ChangeMethod)],
        };
    }

    /// <summary>One line of one document.</summary>
    private readonly record struct SourceLine(int Document, int Line);
}

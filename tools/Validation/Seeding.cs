using System.Text.RegularExpressions;
using ProfileScaler.Tools;

namespace Validation;

/// <summary>Places faults by a rule, so that nobody picks the places that suit a bound.</summary>
internal static partial class Seeding
{
    /// <summary>Cuts the statement lines, in order of file name, into equal parts, and seeds the middle line of each.</summary>
    public static ImmutableArray<SeededFault> Seed(
        IReadOnlyDictionary<string, string> sources,
        ImmutableArray<Fault> faults
    )
    {
        (string File, int Index)[] statements =
        [
            .. from file in sources.Keys.Order(StringComparer.Ordinal)
            from line in Lines(sources[file]).Index()
            where StatementLine.IsMatch(line.Item)
            select (file, line.Index),
        ];
        return
        [
            .. faults.Select(
                (fault, part) =>
                {
                    (string file, int index) = statements[(2 * part + 1) * statements.Length / (2 * faults.Length)];
                    return Replace(fault, file, Lines(sources[file]), index);
                }
            ),
        ];
    }

    [GeneratedRegex(@"^ {8,}(?! |throw|break|continue|//)((else )?if \(.*|(for|foreach|while) \(.*|.*;)$")]
    private static partial Regex StatementLine { get; }

    private static SeededFault Replace(Fault fault, string file, string[] lines, int index)
    {
        if (file != fault.File || lines[index].Split(fault.Correct).Length != 2)
        {
            throw new ToolFailedException(
                $"The rule puts a fault at {file}:{index + 1}, but '{fault.Correct}' of {fault.File} is not there exactly once. Write a fault for that line in Samples.cs."
            );
        }

        lines[index] = lines[index].Replace(fault.Correct, fault.Faulty, StringComparison.Ordinal);
        return new SeededFault(fault, index + 1, string.Join('\n', lines));
    }

    private static string[] Lines(string source) => source.ReplaceLineEndings("\n").Split('\n');
}

using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>Reads cutsets: one to a line, or any number to a line in braces.</summary>
internal static class CutsetList
{
    private static readonly string[] Headers =
    [
        "cutset",
        "cutsets",
        "minimalcutset",
        "minimalcutsets",
        "mcs",
        "components",
    ];

    public static FaultEvent Read(ModelText text, List<string> warnings)
    {
        List<FaultEvent> cutsets = [];
        List<Token> line = [];
        foreach (var token in text.Tokens().Where(token => token.Kind is not (',' or ';')))
        {
            if (token.Kind != Token.LineEnd)
            {
                line.Add(token);
            }
            else if (line.Count > 0)
            {
                var isHeader =
                    cutsets.Count == 0 && Headers.Contains(Header.Key(string.Concat(line.Select(word => word.Text))));
                cutsets.AddRange(
                    isHeader ? []
                    : line[0].Kind == '{' ? Braced(new Queue<Token>([.. line, token]))
                    : [Bare(line)]
                );
                line.Clear();
            }
        }

        // Read as one cutset, a matrix that has lost its rows would give the most optimistic bound there is.
        if (cutsets is [{ Inputs.Count: > 1 } only] && !text.Tokens().Any(token => token.Kind == '{'))
        {
            throw only.Error(
                "this may be the header of an incidence matrix with no rows. Add them, or put braces around the only cutset."
            );
        }

        return cutsets.Count > 0
            ? Union(text.Source, cutsets, warnings)
            : throw new BadInputException($"{text.Source} has no cutsets. List one on each line.");
    }

    /// <summary>The system that any of the cutsets fails.</summary>
    public static FaultEvent Union(string source, List<FaultEvent> cutsets, List<string> warnings)
    {
        warnings.Add(
            $"{source} is taken to list every minimal cutset. A list cut off at some order or probability overstates Nmin, and makes the bound too optimistic."
        );
        return AtLeast.Any(source, cutsets);
    }

    private static AtLeast Bare(List<Token> line)
    {
        if (line.Find(token => token.Kind != Token.Name) is { } sign)
        {
            throw sign.Unexpected("a component's name, in quotes if it has brackets");
        }

        return line.Count > 1 && line.Skip(1).All(token => token.Text is "0" or "1")
            ? throw line[0]
                .Error(
                    "this may be a row of an incidence matrix. Part a matrix's cells with commas, under a header of names, or put each cutset in braces."
                )
            : Cutset(line);
    }

    private static IEnumerable<FaultEvent> Braced(Queue<Token> line)
    {
        while (line.Dequeue() is { Kind: not Token.LineEnd } opening)
        {
            List<Token> names = opening.Kind == '{' ? [] : throw opening.Unexpected("'{'");
            while (line.Peek().Kind == Token.Name)
            {
                names.Add(line.Dequeue());
            }

            var closing = line.Dequeue();
            yield return closing.Kind != '}' ? throw closing.Unexpected("a component or '}'")
            : names.Count == 0
                ? throw opening.Error(
                    "an empty cutset means that the system always fails. Remove it, or name its components."
                )
            : Cutset(names);
        }
    }

    private static AtLeast Cutset(List<Token> names) =>
        AtLeast.All(names[0].Place, [.. names.Select(name => new ComponentFailure(name.Place, name.Text))]);
}

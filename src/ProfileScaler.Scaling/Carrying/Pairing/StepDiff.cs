using ProfileScaler.Scaling.Carrying.Steps;

namespace ProfileScaler.Scaling.Carrying.Pairing;

/// <summary>
/// Lines up two lists of steps, keeping their order. As many as can be are paired with the same step, and those left in
/// between with the ones that they most likely replace. It is the alignment of Needleman and Wunsch (1970).
/// </summary>
internal static class StepDiff
{
    /// <summary>One pair of the same step outweighs any number of replacements.</summary>
    private const long ForSame = 1 << 20;

    /// <summary>Past this many pairs to try, the changed part of a method is all taken as new.</summary>
    private const long MostPairs = 16_000_000;

    public static List<(Step Old, Step Step)> Of(List<Step> earlier, List<Step> later, Likeness likeness)
    {
        var shorter = Math.Min(earlier.Count, later.Count);
        var atStart = earlier.Zip(later).TakeWhile(pair => likeness.AreSame(pair.First, pair.Second)).ToList();
        var fromEnd = Enumerable.Reverse(earlier).Zip(Enumerable.Reverse(later)).Take(shorter - atStart.Count);
        var atEnd = fromEnd.TakeWhile(pair => likeness.AreSame(pair.First, pair.Second)).ToList();

        var earlierMiddle = earlier[atStart.Count..^atEnd.Count];
        var laterMiddle = later[atStart.Count..^atEnd.Count];
        var isTooLarge = (long)earlierMiddle.Count * laterMiddle.Count > MostPairs;
        var inMiddle = isTooLarge ? [] : Align(earlierMiddle, laterMiddle, likeness);
        return [.. atStart, .. inMiddle, .. Enumerable.Reverse(atEnd)];
    }

    private static List<(Step Old, Step Step)> Align(List<Step> earlier, List<Step> later, Likeness likeness)
    {
        // best[i][j] is the highest score for the earlier steps from i on and the later steps from j on.
        var best = Enumerable.Range(0, earlier.Count + 1).Select(_ => new long[later.Count + 1]).ToArray();
        for (var i = earlier.Count - 1; i >= 0; i--)
        {
            for (var j = later.Count - 1; j >= 0; j--)
            {
                var ifPaired = Score(earlier[i], later[j], likeness) + best[i + 1][j + 1];
                best[i][j] = Math.Max(ifPaired, Math.Max(best[i + 1][j], best[i][j + 1]));
            }
        }

        var pairs = new List<(Step Old, Step Step)>();
        var (old, step) = (0, 0);
        while (old < earlier.Count && step < later.Count)
        {
            var score = Score(earlier[old], later[step], likeness);
            if (score > 0 && best[old][step] == score + best[old + 1][step + 1])
            {
                pairs.Add((earlier[old], later[step]));
                old++;
                step++;
            }
            else if (best[old][step] == best[old + 1][step])
            {
                old++;
            }
            else
            {
                step++;
            }
        }

        return pairs;
    }

    /// <summary>It is 0 for steps that cannot be paired. Each sign of likeness adds 1 to a replacement.</summary>
    private static long Score(Step old, Step step, Likeness likeness)
    {
        if (likeness.AreSame(old, step))
        {
            return ForSame;
        }

        if (likeness.IsSameSource || old.Kind != step.Kind || old.Decides != step.Decides)
        {
            return 0;
        }

        var sameShape = old.Start?.Shape == step.Start?.Shape ? 1 : 0;
        var sameTokens = old.Start?.Tokens == step.Start?.Tokens ? 1 : 0;
        var sameColumn = old.Span.Column == step.Span.Column ? 1 : 0;
        var sameCalls = old.Callees.SequenceEqual(step.Callees) ? 1 : 0;
        return 1 + sameShape + sameTokens + sameColumn + sameCalls;
    }
}

namespace ProfileScaler.Scaling.Recommending;

/// <summary>Makes a <see cref="MixProblem"/> quicker to solve, without changing its objective.</summary>
/// <remarks>
/// Two segments are alike if they have had as many trials so far, and every candidate tries them equally often. They
/// then have as many trials under any plan, so one segment with the sum of their weights stands for both. By reach,
/// most of a method's segments are alike.
/// </remarks>
internal static class AlikeSegments
{
    /// <summary>The problem with the same candidates, and one segment for each class of alike ones.</summary>
    public static MixProblem Merge(MixProblem problem)
    {
        var classOf = Classify(problem);
        var classes = Enumerable.Range(0, classOf.Length).GroupBy(segment => classOf[segment]).ToList();

        // The first segment of each class stands for it, and the others have no position.
        var positions = new int?[classOf.Length];
        foreach (var (position, members) in classes.Index())
        {
            positions[members.First()] = position;
        }

        double[] lengths = [.. classes.Select(members => members.Sum(segment => problem.Lengths[segment]))];
        double[] meanRates = [.. classes.Zip(lengths, (members, length) => members.Sum(problem.Weight) / length)];
        return new MixProblem(
            lengths,
            DeployedLengths: [.. classes.Select(members => members.Sum(segment => problem.DeployedLengths[segment]))],
            ExecutionsSoFar: [.. classes.Select(members => problem.ExecutionsSoFar[members.First()])],
            problem.DemandsSoFar,
            FieldRates: problem.FieldRates is null ? null : meanRates,
            problem.Candidates.ConvertAll(candidate => candidate.Renumbered(positions))
        );
    }

    /// <summary>Starts from the trials so far, and lets each candidate split the classes that it tells apart.</summary>
    private static int[] Classify(MixProblem problem)
    {
        var classOf = new int[problem.Lengths.Length];
        var newClasses = new Dictionary<(int OldClass, double Trials), int>();
        var lastClass = 0;
        void Split(int[] segments, double[] trials)
        {
            newClasses.Clear();
            var (previousKey, newClass) = ((OldClass: -1, Trials: 0.0), 0);
            for (var index = 0; index < segments.Length; index++)
            {
                // A segment is usually like the one before it, and then needs no look-up.
                var key = (classOf[segments[index]], trials[index]);
                if (key != previousKey && !newClasses.TryGetValue(key, out newClass))
                {
                    lastClass++;
                    newClass = lastClass;
                    newClasses[key] = newClass;
                }

                previousKey = key;
                classOf[segments[index]] = newClass;
            }
        }

        Split([.. Enumerable.Range(0, classOf.Length)], problem.ExecutionsSoFar);
        foreach (var candidate in problem.Candidates)
        {
            Split(candidate.Segments, candidate.Trials);
        }

        return classOf;
    }
}

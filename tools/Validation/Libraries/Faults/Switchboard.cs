using System.Diagnostics.CodeAnalysis;

namespace Validation.Libraries.Faults;

/// <summary>What the seeded copy of a library calls. It serves one thread.</summary>
public static class Switchboard
{
    internal const int NoFault = -1;

    /// <summary>The number of the fault that is switched on.</summary>
    [SuppressMessage("Usage", "CA2211", Justification = "The seeded code reads it, and a call would be slower.")]
    public static int ActiveFault = NoFault;

    private const long MostStackBytes = 256 * 1024;

    private static long stackLimit;

    /// <summary>Which segments have been entered since the array was last cleared.</summary>
    internal static bool[] Entered { get; set; } = [];

    /// <summary>How many more segments the present demand may enter.</summary>
    internal static long StepsLeft { get; private set; }

    /// <summary>Marks a segment, and ends a demand that loops or recurses without end.</summary>
    public static void Enter(int segment)
    {
        Entered[segment] = true;
        StepsLeft--;
        if (StepsLeft < 0 || StackPosition() < stackLimit)
        {
            throw new TimeoutException();
        }
    }

    internal static void StartDemand(int fault, long steps)
    {
        ActiveFault = fault;
        StepsLeft = steps;
        stackLimit = StackPosition() - MostStackBytes;
    }

    private static unsafe long StackPosition()
    {
        byte local = 0;
        return (long)&local;
    }
}

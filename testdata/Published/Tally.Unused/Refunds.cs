namespace Tally.Unused;

/// <summary>Nothing calls this, so its assembly is never loaded, and a trimmer removes it.</summary>
public static class Refunds
{
    public static int Refund(int total) => -total;
}

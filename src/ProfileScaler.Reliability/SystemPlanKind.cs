namespace ProfileScaler.Reliability;

/// <summary>
/// The ways to divide tests among a system's components. N0 is the least number of tests that divides exactly in the
/// optimal fractions. A success path is a set of components whose working keeps the system working.
/// </summary>
public enum SystemPlanKind
{
    /// <summary>The best plan in whole tests that the search found.</summary>
    Best,

    /// <summary>N⁻: the largest multiple of N0 within the budget.</summary>
    NMinus,

    /// <summary>N⁺: the least multiple of N0 that is not below the budget.</summary>
    NPlus,

    /// <summary>The optimal fractions of the budget, each rounded up.</summary>
    RoundedUp,

    /// <summary>The same number of tests for every component.</summary>
    Even,

    /// <summary>Equal tests along one shortest success path.</summary>
    SinglePath,

    /// <summary>Tests in proportion to the number of shortest success paths through each component.</summary>
    Balanced,
}

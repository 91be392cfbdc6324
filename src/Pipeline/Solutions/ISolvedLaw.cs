using LanguageExt;

namespace McCub.Solutions;

/// <summary>The law behind a solution. <see cref="Solution"/> says what each member gives.</summary>
internal interface ISolvedLaw
{
    Fin<Estimate> Evaluate(Expr formula);

    Fin<Cloud> FinalNodes();

    Fin<MemberPaths> Paths(int count);
}

// Formulas and failures as F# has them. FSharp.cs runs this script, which ends in an uncaught failure.
#r "LanguageExt.Core.dll"
#r "MathNet.Numerics.dll"
#r "McCub.Domain.dll"
#r "McCub.dll"

// Numbers convert to formulas and to laws.
#nowarn "3391"

open LanguageExt
open LanguageExt.Common
open McCub
open type McCub.Notation

let x, y = State "x", State "y"

// Each formula is held against the same one read from text. Equal formulas are one object.
let formulas =
    [ "sin(x)", sin x
      "cos(x)", cos x
      "tan(x)", tan x
      "atan(x)", atan x
      "exp(x)", exp x
      "log(x)", log x
      "sqrt(x)", sqrt x
      "sinh(x)", sinh x
      "cosh(x)", cosh x
      "tanh(x)", tanh x
      "abs(x)", abs x
      "x^2", x ** 2.0
      "x^y", x ** y
      "x^3", pown x 3
      "1", pown x 0
      "1/x^2", pown x -2
      "x + y", List.sum [ x; y ]
      "0", List.sum List.empty<Expr>
      "sin(x) + sin(y)", List.sumBy sin [ x; y ]
      "(x + y)/2", List.average [ x; y ]
      "P[x > y]", P(x .> y)
      "P[x > 2]", P(x .> 2.0)
      "P[2 > x]", P(2.0 .> x)
      "P[x < y]", P(x .< y)
      "P[x < 2]", P(x .< 2.0)
      "P[2 < x]", P(2.0 .< x)
      "P[x >= y]", P(x .>= y)
      "P[x >= 2]", P(x .>= 2.0)
      "P[2 >= x]", P(2.0 .>= x)
      "P[x <= y]", P(x .<= y)
      "P[x <= 2]", P(x .<= 2.0)
      "P[2 <= x]", P(2.0 .<= x)
      "[x + 1 > 2*y]", Indicator(x + 1.0 .> 2.0 * y)
      "E'[sin(x' - x)]", EPrime(sin (Prime x - x))
      "P'[x' <= y]", PPrime(Prime x .<= y)
      // The spellings of release 0.1.0.
      "sin(x)*x^2", Sin x * Pow(x, 2.0)
      "P[x > 2]", P(Expr.op_GreaterThan(x, 2.0)) ]

for text, formula in formulas do
    if not (obj.ReferenceEquals(formula, Formula.Parse(text, [ x; y ]).ThrowIfFail())) then
        failwithf "%s came out as %O" text formula

printfn "formulas agree"

let model () = Model.Ito(x.From(1.0).Follows(E x - sin x, 0.5))
printfn "models equal: %b" (model () = model ())

let mistakes = ModelText("horizon = -1").ToProblem()

let errors: Error list =
    [ InvalidInput "bad input"
      LimitExceeded "past a limit"
      NumericalFailure("blew up", 1.0)
      Interrupted()
      mistakes.Match((fun _ -> failwith "no mistake was found"), (fun error -> error)) ]

for error in errors do
    let failed = Fin<int>.Fail error

    let thrown =
        try
            string (failed.ThrowIfFail())
        with
        | :? ExpectedException as one -> one.Message
        | :? System.AggregateException as many -> many.Message

    let message = error.Head().Message

    for shown in [ sprintf "%O" failed; sprintf "%O" error; sprintf "%A" error; thrown ] do
        if not (shown.Contains message) then
            failwithf "'%s' does not show '%s'" shown message

printfn "failures show their messages"

Partition.Uniform(1.0, 0).ThrowIfFail()

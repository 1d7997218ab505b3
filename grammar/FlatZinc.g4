/*
 * FlatZinc, after the specification in the MiniZinc handbook (docs/en/fzn-spec.rst).
 *
 * No parse tree is built, since one array may have millions of elements: actions hand each piece to the builders of
 * StreamingParser. Two things keep that fast, and every change must keep them true:
 *   - each decision is LL(1), so the parser never backs up;
 *   - an action looks back at most four tokens (`this.token(-1)` is the last one matched), as they are recycled.
 *
 * Beyond the specification it accepts what older compilers and people write: items in any order before the solve item,
 * scalar parameters, arrays of variables without a value, `xs[1]`, quoted names and block comments; and
 * the unbounded sets that the compiler writes, such as `-infinity..0 union 5..infinity`.
 */
grammar FlatZinc;

options {
    superClass = StreamingParser;
    contextSuperClass = RuleFrame;
}

@parser::header {
import { TermType } from "../../model/term-store.js";
import { RuleFrame, StreamingParser } from "../streaming-parser.js";
}

// ModelReader runs this rule's loop itself, so that it can pause between items.
flatZinc : item* lastItem;

item : constraintItem | declaration | predicateItem;

lastItem : solveItem EOF;

// Predicates

predicateItem : 'predicate' Identifier '(' (parameter (',' (parameter | {this.endList();}))*)? ')' ';';

parameter : ('array' '[' parameterIndex (',' parameterIndex)* ']' 'of')? (type | Identifier) ':' Identifier defaultValue?;

parameterIndex : 'int' | Integer '..' Integer;

// MiniZinc 2.10 writes a default value as it stands in the source, which may be any expression. Calls give every
// argument, so the scanner passes over the text after the '='.
defaultValue : {this.skipExpression();} '=';

// Parameters and variables

declaration
    : {this.declarations.begin();}
      ('array' '[' Integer '..' Integer {this.declarations.setIndexSet(this.token(-3), this.token(-1));} ']' 'of')?
      type ':' Identifier {this.declarations.setName(this.token(-1));}
      ('::' (outputAnnotation | annotation))*
      ('=' expression ';' {this.declarations.endWithValue();} | ';' {this.declarations.end();})
    ;

type
    : ('var' {this.declarations.setVariable();})?
      ( 'bool' {this.declarations.setType(TermType.Boolean);}
      | 'int' {this.declarations.setType(TermType.Integer);}
      | 'float' {this.declarations.setType(TermType.Float);}
      | domain {this.declarations.setDomain(TermType.Integer);}
      | 'set' 'of'
        ( 'int' {this.declarations.setType(TermType.Set);}
        | 'float' {this.declarations.setFloatSet();}
        | domain {this.declarations.setDomain(TermType.Set);}
        )
      )
    ;

domain
    : Integer '..' upperEnd {this.set.setRange(this.token(-3), this.token(-1));}
    | MinusInfinity '..' upperEnd {this.set.setRange(this.token(-3), this.token(-1));}
    | Float '..' Float {this.set.setFloatRange(this.token(-3), this.token(-1));}
    | enumeratedSet
    ;

upperEnd : Integer | 'infinity';

enumeratedSet
    : '{' {this.set.clear();}
      ( member (',' (member | {this.endList();}))*
      | floatMember (',' (floatMember | {this.endList();}))*
      )?
      '}'
    ;

member : Integer {this.set.add(this.token(-1));};

floatMember : Float {this.set.addFloats(this.token(-1), this.token(-1));};

outputAnnotation
    : 'output_var' {this.declarations.outputScalar();}
    | 'output_array' {this.declarations.outputArray();} '(' '[' outputIndexSet (',' outputIndexSet)* ']' ')'
    ;

outputIndexSet : domain {this.declarations.addDimension();};

// Constraints

constraintItem
    : 'constraint' Identifier {this.constraints.begin(this.token(-1));}
      '(' (argument (',' (argument | {this.endList();}))*)? ')'
      ('::' annotation)* ';' {this.constraints.end();}
    ;

argument : expression {this.constraints.addArgument();};

// Expressions, each of which leaves one value on the stack

expression
    : basicExpression
    | '[' {this.values.open();}
      (basicExpression (',' (basicExpression | {this.endList();}))*)?
      ']' {this.values.closeArray();}
    ;

basicExpression
    : Identifier
      ( '[' Integer ']' {this.values.pushElement(this.token(-4), this.token(-2));}
      | {this.values.pushName(this.token(-1));}
      )
    | literal ('union' domain {this.values.unite(this.set);})*
    ;

literal
    : Integer
      ( '..' upperEnd {this.values.pushRange(this.token(-3), this.token(-1));}
      | {this.values.pushInteger(this.token(-1));}
      )
    | MinusInfinity '..' upperEnd {this.values.pushRange(this.token(-3), this.token(-1));}
    | 'true' {this.values.pushBoolean(true);}
    | 'false' {this.values.pushBoolean(false);}
    | Float ('..' Float {this.values.pushFloatSet();} | {this.values.pushFloat(this.token(-1));})
    | enumeratedSet {this.values.pushSet(this.set);}
    ;

// Annotations of variables and constraints, which the solver has no use for

annotation : Identifier ('(' annotationArguments ')')?;

annotationArguments : (annotationArgument (',' (annotationArgument | {this.endList();}))*)?;

annotationArgument
    : Identifier ('(' annotationArguments ')' | '[' Integer ']')?
    | '[' annotationArguments ']'
    | Integer ('..' Integer)?
    | Float ('..' Float)?
    | enumeratedSet
    | 'true'
    | 'false'
    | String
    ;

// The solve item, whose annotations are kept

solveItem
    : 'solve' {this.goal.begin(this.token(-1));}
      ('::' searchAnnotation {this.goal.addAnnotation();})*
      ( 'satisfy'
      | 'minimize' basicExpression {this.goal.setObjective("minimize");}
      | 'maximize' basicExpression {this.goal.setObjective("maximize");}
      )
      ';'
    ;

searchAnnotation
    : Identifier
      ( '(' {this.values.openCall(this.token(-2));} searchArguments ')' {this.values.closeCall();}
      | '[' Integer ']' {this.values.pushElement(this.token(-4), this.token(-2));}
      | {this.values.pushNameOrAtom(this.token(-1));}
      )
    ;

searchArguments : (searchArgument (',' (searchArgument | {this.endList();}))*)?;

searchArgument
    : searchAnnotation
    | literal
    | String {this.values.pushString(this.token(-1));}
    | '[' {this.values.open();} searchArguments ']' {this.values.closeArray();}
    ;

// Tokens. These rules are the reference for src/flatzinc/scanner.ts, which runs in their place.

Array : 'array';
Bool : 'bool';
Constraint : 'constraint';
False : 'false';
FloatType : 'float';
PlusInfinity : 'infinity';
Int : 'int';
Maximize : 'maximize';
Minimize : 'minimize';
Of : 'of';
OutputArray : 'output_array';
OutputVar : 'output_var';
Predicate : 'predicate';
Satisfy : 'satisfy';
Set : 'set';
Solve : 'solve';
True : 'true';
Union : 'union';
Var : 'var';

Comma : ',';
Semicolon : ';';
Colon : ':';
DoubleColon : '::';
Equals : '=';
Dots : '..';
OpenParenthesis : '(';
CloseParenthesis : ')';
OpenBracket : '[';
CloseBracket : ']';
OpenBrace : '{';
CloseBrace : '}';
MinusInfinity : '-infinity';

Identifier : [A-Za-z_] [A-Za-z0-9_]* | '\'' ~['\r\n\u0000]+ '\'';
Integer : '-'? (Digits | '0x' [0-9A-Fa-f]+ | '0o' [0-7]+);
Float : '-'? Digits ('.' Digits Exponent? | Exponent);
String : '"' (~["\\\r\n] | '\\' ~[\r\n])* '"';

Space : [ \t\r\n\f]+ -> skip;
LineComment : '%' ~[\r\n]* -> skip;
BlockComment : '/*' .*? '*/' -> skip;

fragment Digits : [0-9]+;
fragment Exponent : [Ee] [-+]? Digits;
